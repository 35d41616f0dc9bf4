// From the crystal's state to light, which is linear sRGB with nominal white at 1, and on to a screen.

// A place in the table of light.
Common light_place(Common crystal) { return crystal * float(kCellStates - 1); }

// sRGB from 0 to 255. Its power is a cubic in the fourth root, within 0.07 of a step.
Real encoded_steps(Real light) {
  Real linear = clamp(light, 0.0f, 1.0f);
  Real root = sqrt(sqrt(linear));
  Real curve = ((-34.260366f * root + 241.734036f) * root + 65.886841f) * root - 18.406759f;
  return select(less(Real(0.0031308f), linear), curve, 255.0f * 12.92f * linear);
}
