/* The input and output statements, with FORMAT and NAMELIST. Each is parsed from after its keyword,
 * and becomes calls of the library (formats/fortran/calls.h). */
#ifndef NOS_FTN_FRONT_IO_H
#define NOS_FTN_FRONT_IO_H

void read_io_statement(void);
void write_statement(void);
void punch_statement(void);
void encode_statement(void);
void decode_statement(void);
void buffer_in_statement(void);
void buffer_out_statement(void);
void open_statement(void);
void close_statement(void);
void inquire_statement(void);
void rewind_statement(void);
void backspace_statement(void);
void end_file_statement(void);

void format_statement(int label);
void namelist_statement(void);

#endif
