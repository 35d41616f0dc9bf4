// Reading the table of the crystal's steps.

vec3 step_crystal(vec3 crystal, vec3 charge, vec3 tilt) {
  StepPlace place = step_place(crystal, charge);
  ivec3 index = ivec3(place.charge) * kStepStates + ivec3(place.state);
  mat4x3 form = transpose(mat3x4(imageLoad(steps, index.x), imageLoad(steps, index.y), imageLoad(steps, index.z)));
  return stepped_crystal(crystal, charge, tilt, place, StepForm(form[0], form[1], form[2], form[3]));
}
