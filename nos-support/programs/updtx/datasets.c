/* The control statement's data sets: what each is, and opening and closing them. */
#include "nos-support/programs/updtx/datasets.h"
#include "nos-support/programs/updtx/options.h"
#include "nos-support/programs/updtx/report.h"

enum { PARM_CHARACTERS = 50 };

DataSet *datasets;
int dataset_count;

DataSet *find_dataset(word dd) {
    for (int i = 0; i < dataset_count; i++) {
        if (datasets[i].dd == dd) {
            return &datasets[i];
        }
    }
    return NULL;
}

bool is_intermediate(const DataSet *dataset) {
    return !is_system_name(dataset->dd) && dataset->dd != NAME("STEPLIB") &&
           dataset->dd != NAME("JOBLIB");
}

static void add_dataset(word dd, word file) {
    datasets[dataset_count].dd = dd;
    datasets[dataset_count++].file = file == NAME("0") ? 0 : file;
}

/* Returns what is wrong with it, or NULL. */
static const char *take_parameter(const Parameter *parameter, bool after_dataset) {
    if (parameter->after_slash) {
        if (!after_dataset || parameter->value_text || parameter->key != NAME("PO")) {
            return "ONLY PO CAN FOLLOW A FILE NAME AND A SLASH";
        }
        datasets[dataset_count - 1].partitioned = true;
    } else if (!parameter->value_text || !is_symbol(parameter->key_text, 8)) {
        return "EXPECTED DDNAME=FILE OR PARM=$OPTIONS$";
    } else if (find_parameter(parameter->key) != parameter) {
        return "IT IS GIVEN TWICE";
    } else if (parameter->key == NAME("PARM")) {
        return string_length(parameter->value_text) > PARM_CHARACTERS
                   ? "IT HAS MORE THAN 50 CHARACTERS"
                   : NULL;
    } else if (!is_file_name(parameter->value)) {
        return "A FILE NAME IS 1 TO 7 LETTERS AND DIGITS";
    } else {
        add_dataset(parameter->key, parameter->value);
    }
    return NULL;
}

static void take_parameters(void) {
    const Statement *own = statement();
    int before = 0;
    datasets = allocate((own->count + 2) * (int)sizeof(DataSet));
    for (int i = 0; i < own->count; i++) {
        const Parameter *parameter = &own->parameters[i];
        bool after_dataset = dataset_count > before;
        before = dataset_count;
        const char *problem = take_parameter(parameter, after_dataset);
        if (problem) {
            report(TERMINAL, NULL, "ERROR IN ARGUMENTS - %s: %s.", parameter->key_text, problem);
            end_run();
        }
    }
    if (!find_dataset(NAME("SYSIN"))) {
        add_dataset(NAME("SYSIN"), NAME("INPUT"));
    }
    if (!find_dataset(NAME("SYSPRINT"))) {
        add_dataset(NAME("SYSPRINT"), NAME("OUTPUT"));
    }
}

/* A listing must not be written over a file that has another use. */
static void check_listing(word dd) {
    const DataSet *listing = find_dataset(dd);
    if (!listing || listing->file == 0 || listing->file == NAME("OUTPUT")) {
        return;
    }
    bool shared = listing->file == NAME("INPUT");
    for (int i = 0; i < dataset_count; i++) {
        shared = shared || (&datasets[i] != listing && datasets[i].file == listing->file);
    }
    if (shared || file_kind(listing->file) == KIND_LIBRARY) {
        report(TERMINAL, NULL, "%N NEEDS A SEQUENTIAL FILE OF ITS OWN, NOT %N.", dd, listing->file);
        end_run();
    }
}

/* INPUT can be read at only one place, which is kept for SYSIN. */
static void copy_from_input(DataSet *dataset, int index) {
    char name[8];
    format_text(name, COUNT_OF(name), "ZZZZI%02d", index);
    dataset->file = name_of(name);
    dataset->scratch = true;
    File *from = file_open(NAME("INPUT"), NORMAL_BUFFER);
    File *to = file_open(dataset->file, NORMAL_BUFFER);
    file_rewind(to);
    copy_rest(from, to);
    write_eor(to);
    file_close(to);
    file_close(from);
}

void define_datasets(void) {
    take_parameters();
    check_listing(NAME("SYSPRINT"));
    check_listing(NAME("SYSUBEND"));
    sysprint = listing_open(find_dataset(NAME("SYSPRINT"))->file, "");
    list_title(sysprint, "%s", statement()->text);
    const Parameter *parm = find_parameter(NAME("PARM"));
    const char *problem = parm ? set_options(parm->value_text) : NULL;
    if (problem) {
        report(TERMINAL, NULL, "%s", problem);
    }
    if (run_stopped) {
        end_run();
    }
    for (int i = 0; i < dataset_count; i++) {
        if (datasets[i].file == NAME("INPUT") && datasets[i].dd != NAME("SYSIN")) {
            copy_from_input(&datasets[i], i);
        }
    }
}

static void end_writing(DataSet *dataset) {
    if (dataset->writer) {
        write_eor(dataset->writer);
        if (dataset->file != NAME("OUTPUT")) {
            file_rewind(dataset->writer);
        }
        file_close(dataset->writer);
        dataset->writer = NULL;
    }
}

void close_datasets(void) {
    for (int i = 0; i < dataset_count; i++) {
        DataSet *dataset = &datasets[i];
        end_writing(dataset);
        library_close(dataset->library);
        if (dataset->scratch) {
            file_control(dataset->file, CIO_RETURN);
        }
    }
}

/* Finds out whether the file is a library. That moves it, so any writing of it ends first. */
static DataSet *examine(word dd, bool keep_writing, const Card *quoted) {
    DataSet *dataset = find_dataset(dd);
    if (!dataset) {
        report(SEVERE, quoted, "%N IS NEEDED. ADD %N=FILE TO THE UPDTX STATEMENT.", dd, dd);
        return NULL;
    }
    if (dataset->file == 0 || dataset->library || (keep_writing && dataset->writer)) {
        return dataset;
    }
    for (int i = 0; i < dataset_count; i++) {
        if (datasets[i].file == dataset->file) {
            end_writing(&datasets[i]);
        }
    }
    dataset->library = library_open(dataset->file);
    return dataset;
}

DataSet *input_dataset(word dd, const Card *quoted) {
    DataSet *dataset = examine(dd, false, quoted);
    if (dataset && dataset->file != 0 && !dataset->library && dataset->file != NAME("INPUT") &&
        (file_flags(dataset->file) == 0 || dataset->file == NAME("OUTPUT"))) {
        report(SEVERE, quoted, "THE JOB HAS NO FILE %N TO READ FOR %N.", dataset->file, dd);
        return NULL;
    }
    return dataset;
}

/* Returns why it cannot be written, or NULL. */
static const char *prepare_output(DataSet *dataset) {
    for (int i = 0; i < dataset_count; i++) {
        if (datasets[i].file == dataset->file && datasets[i].deck) {
            return "IS BEING READ AS A CONTROL FILE";
        }
    }
    if (dataset->scratch || (file_flags(dataset->file) & FILE_LOCKED) != 0) {
        return "IS READ-ONLY";
    }
    if (!dataset->library && dataset->partitioned) {
        if (file_kind(dataset->file) != KIND_EMPTY) {
            return "IS MARKED PO, BUT HOLDS SEQUENTIAL DATA";
        }
        dataset->library = library_create(dataset->file, NAME("SL"));
    }
    word type = dataset->library ? library_type(dataset->library) : 0;
    return type != 0 && type != NAME("SL") ? "IS NOT A SOURCE LIBRARY" : NULL;
}

DataSet *output_dataset(word dd, const Card *quoted) {
    DataSet *dataset = examine(dd, true, quoted);
    const char *problem = dataset && dataset->file != 0 ? prepare_output(dataset) : NULL;
    if (problem) {
        report(SEVERE, quoted, "THE FILE FOR %N %s.", dd, problem);
        return NULL;
    }
    return dataset;
}
