#include "nos-support/kernel/monitor/driver.h"

#include "nos-support/kernel/layout/channels.h"
#include "nos-support/kernel/monitor/task.h"

typedef struct Channel {
    Lock reservation;
    int requests;
    bool absent; /* remembered, because finding out takes a time-out */
} Channel;

static const int channel_numbers[EQUIPMENT_COUNT] = {
    [DISK] = DISK_CHANNEL,
    [PRINTER] = PRINTER_CHANNEL,
    [LOG_PRINTER] = LOG_CHANNEL,
    [BATCH_READER] = BATCH_READER_CHANNEL,
    [OPERATOR_READER] = SYSTEM_READER_CHANNEL,
    [TAPE] = TAPE_CHANNEL,
    [MULTIPLEXER] = MULTIPLEXER_CHANNEL,
};
static Channel channels[EQUIPMENT_COUNT];
static int queue_tail;

word drive(Equipment equipment, Function function, const word *address, word unit, word buffer) {
    Channel *channel = &channels[equipment];
    if (channel->absent) {
        return (word)DRIVER_ABSENT << 36;
    }
    lock(&channel->reservation);
    channel->requests++;
    int at = LOW_REQUESTS + REQUEST_WORDS * (int)equipment;
    volatile word *request = &low_core[at];
    request[0] = (word)function << 48 | (word)channel_numbers[equipment] << 36 | (word)address;
    request[1] = unit;
    request[2] = buffer;
    if (equipment == DISK) {
        low_core[LOW_DISK_CALL] = 1;
    } else {
        /* The ring has more words than there are channels, so it is never full. */
        low_core[LOW_QUEUE + queue_tail] = (word)at;
        queue_tail = (queue_tail + 1) & (QUEUE_WORDS - 1);
    }
    wait_on(&replies[equipment]);
    word reply = request[REQUEST_REPLY];
    request[REQUEST_REPLY] = 0;
    channel->absent = reply_fault(reply) == DRIVER_ABSENT && equipment != DISK && equipment != TAPE;
    unlock(&channel->reservation);
    if (channel->reservation.held) {
        give_way(); /* so that the next request is under way while the caller works */
    }
    return reply;
}

EquipmentState equipment_state(Equipment equipment) {
    const Channel *channel = &channels[equipment];
    EquipmentState state = {channel_numbers[equipment], channel->requests, 0, channel->absent};
    if (channel->reservation.held) {
        int signature = (int)(low_core[LOW_REQUESTS + REQUEST_WORDS * (int)equipment + 2] & 07777);
        state.pp = equipment == DISK ? FIRST_DISK_PP : signature;
    }
    return state;
}

int idle_pool_pps(void) {
    int count = PROGRAM_PP - FIRST_POOL_PP;
    for (int i = DISK + 1; i < EQUIPMENT_COUNT; i++) {
        count -= channels[i].reservation.held;
    }
    return count > 0 ? count : 0;
}
