/* The subcommands that the page runs. It stands in for the list that the native build generates. */
#define CDC_VERSION "web"
#define EACH_COMMAND(COMMAND)                                                                      \
    COMMAND(bare) COMMAND(decks) COMMAND(disk) COMMAND(run) COMMAND(steps) COMMAND(tape)
