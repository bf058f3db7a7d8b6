/* `cdc6600 tape load`: has PFLOAD store the sound files of a dump tape as permanent files. */
#ifndef EMU_BRIDGE_LOAD_DUMP_H
#define EMU_BRIDGE_LOAD_DUMP_H

/* argv[0] is "load". Returns an ExitStatus. */
int load_dump(int argc, char **argv);

#endif
