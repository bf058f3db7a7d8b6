# The machine alone: portable C that opens no file and needs no library but the C one.
folder_library(machine ppu)
