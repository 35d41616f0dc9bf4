# Writes panelscope.1.gz from the program's own help, so that the two cannot differ.

function(help_of variable)
  execute_process(COMMAND ${PROGRAM} ${ARGN} --help OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  string(STRIP "${text}" text)
  string(REPLACE "\\" "\\e" text "${text}")
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()

# An option becomes a tagged paragraph, and any other line a paragraph.
function(append_as_roff text)
  string(REGEX REPLACE "\n(Positionals|Options):" "" text "${text}")
  string(REGEX REPLACE "\n  -h,--help[^\n]*" "" text "${text}")
  string(REGEX REPLACE "\n   +" "  " text "${text}")
  string(REGEX REPLACE "\n+([^ \n])" "\n.PP\n\\1" text "${text}")
  string(REGEX REPLACE "\n+  (([^ \n]| [^ \n])+) +([^\n]*)" "\n.TP\n\\\\fB\\1\\\\fR\n\\\\&\\3" text "${text}")
  string(REPLACE "-" "\\-" text "${text}")
  set(page "${page}${text}\n" PARENT_SCOPE)
endfunction()

set(page ".TH PANELSCOPE 1 \"\" \"panelscope ${VERSION}\"
.SH NAME
panelscope \\- LCD panel emulator, from pins to light
.SH SYNOPSIS
.B panelscope
[\\fICOMMAND\\fR] [\\fIARGUMENTS\\fR]
.SH DESCRIPTION
Pictures, or the waveform of a controller, pass through models of LCD driver chips.
Vulkan compute shaders then charge each subpixel and turn its liquid crystal.
Without a command, panelscope opens the live window.
.SH COMMANDS
")
help_of(overview)
string(REGEX MATCHALL "\n  [a-z]+ " commands "${overview}")
foreach(command ${commands})
  string(STRIP "${command}" command)
  help_of(help ${command})
  string(APPEND page ".SS ${command}\n")
  append_as_roff("${help}")
endforeach()
string(APPEND page ".SH EXIT STATUS
0 for success, 1 when a comparison or check found something, 2 for bad usage or input.
.SH SEE ALSO
The manual is installed under share/doc/panelscope.
")
file(WRITE panelscope.1 "${page}")
file(ARCHIVE_CREATE OUTPUT panelscope.1.gz PATHS panelscope.1 FORMAT raw COMPRESSION GZip)
