/* The data sets that the control statement names, and cards read from and written to them. */
#ifndef NOS_UPDTX_DATASETS_H
#define NOS_UPDTX_DATASETS_H

#include "nos-support/formats/members/members.h"
#include "nos-support/programs/updtx/cards.h"

typedef struct DataSet {
    word dd;
    word file;        /* 0 for a dummy */
    bool partitioned; /* marked /PO */
    bool scratch;     /* our copy of a record of INPUT */
    Library *library;
    File *writer;
    struct Deck *deck; /* while a sequential one is open as a control file */
} DataSet;

/* In the order of the statement. */
extern DataSet *datasets;
extern int dataset_count;

/* Reads the statement, opens SYSPRINT and sets the options. A mistake ends the run. */
void define_datasets(void);

/* Commits the libraries and ends the sequential outputs. */
void close_datasets(void);

bool is_intermediate(const DataSet *dataset);

/* Each gives NULL if there is none. All but find_dataset report that. */
DataSet *find_dataset(word dd);
DataSet *input_dataset(word dd, const Card *quoted);
DataSet *output_dataset(word dd, const Card *quoted);

typedef struct Source {
    word dd;
    int ordinal;
    MemberReader *member;
    File *file;
} Source;

/* A sequential data set is read from its start to its first end of file. */
Source *open_sequential(const DataSet *dataset);

/* Reports a member that does not hold cards, and gives NULL. */
Source *open_member(word dd, Library *library, int index, const Card *quoted);

/* The same by name, from a data set that must be partitioned. `version` may be NO_NUMBER. */
Source *open_named(word dd, const char *name, int version, const Card *quoted);
void close_source(Source *source); /* takes NULL too */

/* False at the end. The card is UNTOUCHED and has no number yet. */
bool read_card(Source *source, Card *card);

/* Reports a card that had more than 80 columns. */
bool card_fits(const Card *card);

/* Cards bound for a data set, which stays as it is until sink_store. */
typedef struct Sink {
    DataSet *dataset;
    MemberWriter *member;
    File *work;
    int cards;
} Sink;

void sink_open(Sink *sink, DataSet *dataset, word work_file);
void sink_write(Sink *sink, const word *text);

/* `version` is NO_NUMBER outside a chain. */
void sink_store(Sink *sink, const char *name, int version, MemberInfo *info);

/* Does nothing to a sink that is stored, or is all zero. */
void sink_discard(Sink *sink);

#endif
