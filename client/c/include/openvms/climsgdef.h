/* The statuses of the command language interpreter.
 * Generated from system.msg. Do not edit. */

#ifndef MSGD_CLIMSGDEF_H
#define MSGD_CLIMSGDEF_H

#define CLI$_NORMAL 0x30001
#define CLI$_ABVERB 0x38008
#define CLI$_ABKEYW 0x38010
#define CLI$_INSFPRM 0x38048
#define CLI$_IVKEYW 0x38060
#define CLI$_IVVALU 0x38088
#define CLI$_IVVERB 0x38090
#define CLI$_MAXPARM 0x38098
#define CLI$_NOCOMD 0x380B0
#define CLI$_NUMBER 0x380E8
#define CLI$_ABSENT 0x381F0
#define CLI$_NEGATED 0x381F8
#define CLI$_LOCNEG 0x38230
#define CLI$_IVQUAL 0x38240
#define CLI$_INVRFM 0x388D2
#define CLI$_ENTNF 0x38932
#define CLI$_PRESENT 0x3FD19
#define CLI$_DEFAULTED 0x3FD21
#define CLI$_CONCAT 0x3FD29
#define CLI$_LOCPRES 0x3FD31
#define CLI$_COMMA 0x3FD39

#endif
