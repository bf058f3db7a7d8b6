#include "emu/site/own_site.h"

#include "nos-support/kernel/layout/channels.h"

void own_site_configure(Configuration *configuration, const struct tm *clock) {
    /* The operator's own reader and printer are never slowed: no real site had them. */
    static const ConfiguredUnit units[] = {
        {.type = UNIT_1612, .channel = LOG_CHANNEL, .instant = true},
        {.type = UNIT_6676, .channel = MULTIPLEXER_CHANNEL},
        {.type = UNIT_405, .channel = SYSTEM_READER_CHANNEL, .instant = true},
        {.type = UNIT_669, .channel = TAPE_CHANNEL},
        {.type = UNIT_6612, .channel = CONSOLE_CHANNEL},
        {.type = UNIT_1612, .channel = PRINTER_CHANNEL},
        {.type = UNIT_405, .channel = BATCH_READER_CHANNEL},
        {.type = UNIT_844, .channel = DISK_CHANNEL}};
    *configuration = (Configuration){
        .panel = {07500 + DISK_CHANNEL,        /* DCN */
                  07700 + DISK_CHANNEL, 00300, /* FNC: send unit 0's boot sector */
                  07400 + DISK_CHANNEL,        /* ACN */
                  01500,                       /* LCN 0: as many words as come */
                  07100 + DISK_CHANNEL, 06400, /* IAM 6400 */
                  00100, 06401,                /* LJM 6401 */
                  clock->tm_year * 12 + clock->tm_mon, clock->tm_mday * 32 + clock->tm_hour,
                  clock->tm_min * 64 + clock->tm_sec}};
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        configuration->units[configuration->unit_count++] = units[i];
    }
}
