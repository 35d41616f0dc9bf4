# Completion of panelscope for bash. The program says what may follow.

_panelscope() {
  # Bash splits words at : and =, so the line is split anew.
  local line=${COMP_LINE:0:COMP_POINT} words offered
  read -ra words <<<"$line"
  [[ $line != *[[:space:]] ]] || words+=("")
  local typed=${words[-1]}
  mapfile -t offered < <("${words[0]/#\~/$HOME}" __complete "${words[@]:1}" 2>/dev/null)

  # Bash replaces only what follows the last place at which it split.
  local kept=${typed%"${typed##*[:=]}"}
  [[ -z $kept || $COMP_WORDBREAKS == *"${kept: -1}"* ]] || kept=
  COMPREPLY=("${offered[@]:1}")
  COMPREPLY=("${COMPREPLY[@]#"$kept"}")
  if [[ ${offered[0]-} == files ]]; then
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$2")
  fi
  if ((${#COMPREPLY[@]} == 1)) && [[ ${COMPREPLY[0]} == *[:=] ]]; then
    compopt -o nospace +o filenames 2>/dev/null
  fi
  return 0
}

complete -F _panelscope panelscope
