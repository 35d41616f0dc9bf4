#compdef panelscope
# Completion of panelscope for zsh. The program says what may follow.

local -a offered
local result=1
offered=("${(@f)$(${(Q)~words[1]} __complete "${(@Q)words[2,CURRENT-1]}" "${(Q)PREFIX}" 2>/dev/null)}")
[[ $offered[1] == files ]] && _files && result=0
shift offered
# A word that ends in : or = is only a start, so no space follows it.
compadd -S '' -- ${(M)offered:#*[:=]} && result=0
compadd -- ${offered:#*[:=]} && result=0
return result
