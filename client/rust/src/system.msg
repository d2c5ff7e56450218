! The OpenVMS system statuses that msgd has built in.
!
! The values, idents and arguments are OpenVMS's. Apart from some short standard phrases, the wording
! is msgd's own, and was written by a language model. To serve other wording, put a copy of this file
! in a catalog directory and edit its texts. See docs/openvms-statuses.md.

.TITLE SYSTEM System statuses

.FACILITY SYSTEM,0 /SYSTEM /SHARED /PREFIX=SS$_
.BASE 0
NORMAL        <normal successful completion> /SUCCESS
ACCVIO        <access violation, reason mask=!XB, virtual address=!XH, PC=!XH, PS=!XL> /FATAL /FAO=4
BADPARAM      <bad parameter value> /FATAL
EXQUOTA       <the process has used up its allowance of a resource> /FATAL
NOPRIV        <you lack the privilege or the access right for this> /FATAL
ABORT         <abort> /FATAL
BADATTRIB     <the list of file attributes is malformed> /FATAL
BADESCAPE     <the terminal sent a malformed escape sequence> /FATAL
BADIMGHDR     <the file does not begin as an executable image must> /FATAL
.BASE 10
CTRLERR       <the device's controller has failed> /FATAL
DATACHECK     <the data that was read back differs from what was transferred> /FATAL
DEVFOREIGN    <the volume was mounted without its file system> /FATAL
DEVMOUNT      <the device has a mounted volume, and must not for this> /FATAL
DEVNOTMBX     <only a mailbox can do this, and the device is something else> /FATAL
DEVNOTMOUNT   <the volume must be mounted first> /FATAL
DEVOFFLINE    <the system cannot reach the device at present> /FATAL
DRVERR        <the drive has failed> /FATAL
DUPLNAM       <that name is in use already> /FATAL
FILACCERR     <the tape's label restricts access to the file> /FATAL
.BASE 23
FORMAT        <the drive cannot use a medium that is formatted this way> /FATAL
.BASE 26
LCKPAGFUL     <the limit on pages pinned in memory has been reached> /FATAL
ILLBLKNUM     <the device has no block with that number> /FATAL
ILLCNTRFUNC   <the file system does not know that control request> /FATAL
ILLEFC        <there is no event flag with that number> /FATAL
ILLIOFUNC     <the device does not perform that kind of I/O> /FATAL
.BASE 34
INSFARG       <insufficient call arguments> /FATAL
.BASE 36
INSFMEM       <the system has too little free memory for the request> /FATAL
INSFRAME      <the stack is not as deep as the unwind asks> /FATAL
IVADDR        <that position is not on the medium> /FATAL
IVCHAN        <that number is not a usable channel> /FATAL
IVDEVNAM      <that string cannot be the name of a device> /FATAL
.BASE 42
IVLOGNAM      <the name is empty, too long or malformed> /FATAL
IVLOGTAB      <that name does not lead to a table of logical names> /FATAL
.BASE 47
IVSTSFLG      <a reserved bit is set in the flags> /FATAL
IVTIME        <the date or time is malformed or out of range> /FATAL
.BASE 50
LKWSETFUL     <the working set has no room for more pinned pages> /FATAL
MBTOOSML      <the message is longer than the mailbox takes> /FATAL
MEDOFL        <the drive has no medium ready> /FATAL
NODATA        <no message is waiting in the mailbox> /FATAL
NOIOCHAN      <every channel of the process is in use> /FATAL
NOLOGNAM      <that logical name is not defined> /FATAL
NONEXDRV      <the controller has no such drive> /FATAL
NOTFILEDEV    <this kind of device does not hold files> /FATAL
.BASE 62
PARITY        <the data was damaged, as its parity shows> /FATAL
PARTESCAPE    <only the start of an escape sequence fitted in the buffer> /FATAL
.BASE 66
RESULTOVF     <the result is longer than the string that is to hold it> /FATAL
.BASE 68
TAPEPOSLOST   <the drive no longer knows where it is on the tape> /FATAL
TIMEOUT       <no answer came in the time allowed> /FATAL
.BASE 71
UNSAFE        <the drive reports that it is not fit to use> /FATAL
VASFULL       <the process has no addresses left for more memory> /FATAL
.BASE 74
VOLINV        <the volume has not been marked as valid for use> /FATAL
WRITLCK       <the medium is protected against writing> /FATAL
.BASE 79
NOLINKS       <the node has as many network connections as it may> /FATAL
.BASE 81
NOSUCHNODE    <no node of that name is known here> /FATAL
REJECT        <the other end refused the connection> /FATAL
.BASE 84
BUGCHECK      <the software found its own data in an impossible state> /FATAL
.BASE 87
MCHECK        <machine check: the hardware failed near PC !XL (PSL !XL)> /FATAL /FAO=2
DEVACTIVE     <the device is busy with other work> /FATAL
HANGUP        <the terminal's line was dropped> /FATAL
OPINCOMPL     <the device stopped before it had finished> /FATAL
.BASE 92
IVSECIDCTL    <that is not a known rule for matching a section's version> /FATAL
NOTNETDEV     <this needs a network device, and was given another kind> /FATAL
.BASE 102
DEVREQERR     <the device could not carry out what was asked> /FATAL
.BASE 105
IVBUFLEN      <a buffer of that size cannot be used> /FATAL
.BASE 108
POWERFAIL     <the power was lost for a time> /FATAL
.BASE 116
SUSPENDED     <the process cannot answer until it is resumed> /FATAL
.BASE 125
EXDISKQUOTA   <the owner has used all the disk space allowed> /FATAL
IDMISMATCH    <the global section of that name has another version> /FATAL
NOWRT         <the section cannot be written, as its file is open only for reading> /FATAL
.BASE 129
ASTFLT        <the stack at !XL could not take an AST with parameter !XL (PC !XL, PSL !XL; bound for PC !XL, PSL !XL)> /FATAL /FAO=6
BREAK         <the program reached a breakpoint (PC !XL, PSL !XL)> /FATAL /FAO=2
CMODSUPR      <no handler took supervisor-mode call !XL (PC !XL, PSL !XL)> /FATAL /FAO=3
CMODUSER      <no handler took user-mode call !XL (PC !XL, PSL !XL)> /FATAL /FAO=3
COMPAT        <PDP-11 code raised exception !UB (PC !XL, PSL !XL)> /FATAL /FAO=3
OPCCUS        <the instruction is one that is set aside for site use (PC !XL, PSL !XL)> /FATAL /FAO=2
OPCDEC        <the instruction is unknown or privileged (PC !XL, PSL !XL)> /FATAL /FAO=2
PAGRDERR      <paging in failed, with reason !XB, for address !XL (PC !XL, PSL !XL)> /FATAL /FAO=4
RADRMOD       <the instruction may not use that addressing mode (PC !XL, PSL !XL)> /FATAL /FAO=2
ROPRAND       <an operand has a form that the processor refuses (PC !XH, PS !XL)> /FATAL /FAO=2
SSFAIL        <a system service returned the failure !XL (PC !XL, PSL !XL)> /FATAL /FAO=3
TBIT          <the program stopped after a traced instruction (PC !XL, PSL !XL)> /FATAL /FAO=2
DEBUG         <the user asked for the debugger (PC !XH, PS !XL)> /FATAL /FAO=2
ARTRES        <a calculation failed in a way that has no name (PC !XL, PSL !XL)> /FATAL /FAO=2
INTOVF        <an integer result is too large (PC !XH, PS !XL)> /FATAL /FAO=2
INTDIV        <an integer was divided by zero (PC !XH, PS !XL)> /FATAL /FAO=2
FLTOVF        <a floating-point result is too large (PC !XH, PS !XL)> /FATAL /FAO=2
FLTDIV        <a floating-point or decimal number was divided by zero (PC !XH, PS !XL)> /FATAL /FAO=2
FLTUND        <a floating-point result is too near zero (PC !XL, PSL !XL)> /FATAL /FAO=2
DECOVF        <a decimal result has too many digits (PC !XL, PSL !XL)> /FATAL /FAO=2
SUBRNG        <an index is outside its array (PC !XH, PS !XL)> /FATAL /FAO=2
FLTOVF_F      <a floating-point result would be too large (PC !XL, PSL !XL)> /FATAL /FAO=2
FLTDIV_F      <a floating-point number would be divided by zero (PC !XL, PSL !XL)> /FATAL /FAO=2
FLTUND_F      <a floating-point result would be too near zero (PC !XL, PSL !XL)> /FATAL /FAO=2
INHCHMK       <kernel-mode service !XL is barred to this program (PC !XL, PSL !XL)> /FATAL /FAO=3
INHCHME       <executive-mode service !XL is barred to this program (PC !XL, PSL !XL)> /FATAL /FAO=3
VECDIS        <the vector processor is switched off> /FATAL
VARITH        <a vector calculation failed> /FATAL
ILLVECOP      <the vector instruction is unknown> /FATAL
VECALIGN      <a vector operand is not on its natural boundary> /FATAL
.BASE 160
HPARITH       <a calculation failed at or before the reported instruction> /FATAL
ALIGN         <the data is not on the boundary that it needs> /FATAL
.BASE 192
BUFFEROVF     <output buffer overflow> /SUCCESS
CONTROLO      <the user pressed Ctrl/O, so the output was discarded> /SUCCESS
CONTROLY      <the user ended the I/O with Ctrl/Y> /SUCCESS
CREATED       <a new file or section was made, as there was none to open> /SUCCESS
MSGNOTFND     <message not in system message file> /SUCCESS
NOTRAN        <the name has no translation, and is returned as it was> /SUCCESS
SUPERSEDE     <the new value has replaced the name's old one> /SUCCESS
.BASE 200
DEVALRALLOC   <you had reserved the device before> /SUCCESS
.BASE 202
CONTROLC      <the user ended the I/O with Ctrl/C> /SUCCESS
.BASE 205
OVRDSKQUOTA   <done, but the owner now has more disk space than is allowed> /SUCCESS
.BASE 208
NOTALLPRIV    <only the privileges that you may hold were granted> /SUCCESS
SYNCH         <the request was finished before the call returned> /SUCCESS
.BASE 222
NOMOREITEMS   <every item has been returned> /SUCCESS
.BASE 234
LOWPREC       <done, but the time is kept with low precision> /SUCCESS
.BASE 256
ACCONFLICT    <the file is open elsewhere in a way that rules this out> /WARNING
.BASE 259
BADFILENAME   <that string cannot be the name of a file> /WARNING
BADFILEVER    <a file cannot have that version> /WARNING
.BASE 262
CANCEL        <the request was withdrawn before it was done> /WARNING
DATAOVERUN    <more data came than there was room for> /WARNING
DEVALLOC      <someone else has reserved the device> /WARNING
.BASE 266
DEVICEFULL    <the device has too little free space> /WARNING
.BASE 269
DUPFILENAME   <the directory has a file of that name and version> /WARNING
ENDOFFILE     <there is nothing more to read> /WARNING
ENDOFTAPE     <the tape has reached its end marker> /WARNING
.BASE 279
FILESEQCHK    <the file ID is stale: its sequence number does not match> /WARNING
.BASE 283
MBFULL        <the mailbox has no room for another message> /WARNING
.BASE 285
NONEXPR       <no process has that name or ID> /WARNING
NONLOCAL      <the device belongs to another node> /WARNING
NOHANDLER     <no handler is established for the condition> /WARNING
NOSIGNAL      <this can be done only while a condition is being handled> /WARNING
NOSUCHDEV     <the system has no device of that name> /WARNING
NOSUCHFILE    <the file does not exist> /WARNING
RESIGNAL      <the handler passes the condition on> /WARNING
UNWIND        <the handler's call frame is being removed> /WARNING
UNWINDING     <a second unwind cannot start during the first> /WARNING
NOMOREFILES   <every file that matches has been returned> /WARNING
.BASE 303
NOSUCHSEC     <no global section has that name> /WARNING
CLIFRCEXT     <the command interpreter ended the program> /WARNING
.BASE 308
ENDOFVOLUME   <the volume holds nothing beyond this point> /WARNING
NOMOREPROC    <every process that matches has been returned> /WARNING
NODEVAVL      <every suitable device is in use> /WARNING
NOTQUEUED     <the lock is not free, and the request was not to wait> /WARNING
.BASE 314
ACLEMPTY      <the object's ACL has no entries> /WARNING
.BASE 318
VALNOTVALID   <the lock was granted, but its value block cannot be trusted> /WARNING
.BASE 320
NOMORENODE    <every node that matches has been returned> /WARNING
NOMORELOCK    <every lock that matches has been returned> /WARNING
BEGOFTAPE     <the tape is back at its start> /WARNING
.BASE 330
ITEMNOTFOUND  <that piece of information is not available> /WARNING
NOMOREDEV     <every device that matches has been returned> /WARNING
.BASE 337
NOSUCHOBJECT  <the object does not exist> /WARNING
.BASE 345
FDT_COMPL     <the driver has finished preparing the I/O request> /WARNING
.BASE 364
NOMOREPATHS   <every path to the device has been returned> /WARNING
.BASE 449
DEADLOCK      <the request was refused, as its locks wait on each other> /ERROR
.BASE 457
UNSUPPORTED   <this system does not offer that function> /ERROR
.BASE 461
PWDINDIC      <the password is a word in the system's dictionary> /ERROR
PWDINHIS      <the password has been used before> /ERROR
PWDWEAK       <the password could be guessed too easily> /ERROR
.BASE 471
BADCHECKSUM   <the data does not match its checksum> /ERROR
.BASE 478
INVUICGRP     <that UIC group cannot be used> /ERROR
.BASE 485
NOSUCHVOL     <the volume does not exist> /ERROR
.BASE 505
INVARG        <one of the arguments cannot be used> /ERROR
.BASE 1024
BADISD        <the image describes one of its sections wrongly> /FATAL
.BASE 1026
NOTINSTALL    <a shared image with writable data needs INSTALL before use> /FATAL
.BASE 1033
DISCONNECT    <the process no longer has the interrupt that it asked for> /FATAL
.BASE 1038
PROTOCOL      <the exchange over the network broke the protocol's rules> /FATAL
.BASE 1040
NOSUCHUSER    <the other node does not accept that user or password> /FATAL
SHUT          <the other node is closed to new connections> /FATAL
UNREACHABLE   <there is no route to the other node at present> /FATAL
.BASE 1047
SHRIDMISMAT   <the program was linked with another version of a shared image> /FATAL
.BASE 1049
IVCHAR        <a character is not allowed where it stands> /FATAL
DEVINACT      <the device has not been started> /FATAL
.BASE 1053
LINKDISCON    <the other end closed the connection> /FATAL
.BASE 1065
ILLSELF       <the request may not refer to its own maker> /FATAL
.BASE 1068
EXGBLPAGFIL   <global sections have used their share of the page file> /FATAL
.BASE 1071
FORCEDEXIT    <the job controller ended the program or its process> /FATAL
.BASE 1074
NOLICENSE     <no license for this product is loaded> /FATAL
.BASE 1078
DEVNOTDISM    <the volume is still mounted> /FATAL
NOSHRIMG      <a protected image may not call other shared images> /FATAL
DUPUNIT       <two drives on an MSCP controller have the same number> /FATAL
.BASE 1083
TEMPLATEDEV   <the device is only a pattern for others, and cannot be reserved> /FATAL
.BASE 1085
NOSUCHID      <the rights database has no such identifier> /FATAL
.BASE 1092
IVIDENT       <the rights identifier is malformed> /FATAL
DUPIDENT      <the rights database has that identifier already> /FATAL
.BASE 1116
DATALOST      <some of the data was lost> /FATAL
.BASE 1128
NOSUCHCPU     <the system has no processor with that number> /FATAL
.BASE 1134
WRONGSTATE    <the object is not in a state that allows this> /FATAL
.BASE 1137
PWDNOTDIF     <the new password is the same as the old> /FATAL
INVPWDLEN     <the password is too short or too long> /FATAL
.BASE 1154
CPUCAP        <no processor has the capabilities that the process needs> /FATAL
.BASE 1160
NOCALLPRIV    <the caller lacks a privilege that this needs> /FATAL
.BASE 1166
NOLOG         <there is no transaction log> /FATAL
.BASE 1176
NOREADER      <nobody has the mailbox open for reading> /FATAL
NOWRITER      <nobody has the mailbox open for writing> /FATAL
.BASE 1214
DEVLISTFULL   <the list of devices has no room for another> /FATAL
.BASE 1238
UNSUPVOLSET   <this cannot be done with such a volume set> /FATAL
.BASE 1269
NOSUCHENTRY   <the entry does not exist> /FATAL
.BASE 1280
NOCMKRNL      <only a holder of CMKRNL may do this> /FATAL
.BASE 1285
NODETACH      <only a holder of IMPERSONATE (DETACH) may do this> /FATAL
.BASE 1298
NOOPER        <only a holder of OPER may do this> /FATAL
.BASE 1300
NONETMBX      <only a holder of NETMBX may do this> /FATAL
.BASE 1308
NOSYSPRV      <only a holder of SYSPRV may do this> /FATAL
.BASE 1317
NOAUDIT       <only a holder of AUDIT may do this> /FATAL
NOSECURITY    <only a holder of SECURITY may do this> /FATAL
.BASE 1344
EXASTLM       <too many ASTs are outstanding (ASTLM)> /FATAL
EXBIOLM       <too many buffered transfers are outstanding (BIOLM)> /FATAL
EXBYTLM       <too much system buffer space is in use (BYTLM)> /FATAL
EXDIOLM       <too many direct transfers are outstanding (DIOLM)> /FATAL
EXFILLM       <too many files are open (FILLM)> /FATAL
EXPGFLQUOTA   <too much pageable memory is in use (PGFLQUOTA)> /FATAL
EXPRCLM       <too many subprocesses exist (PRCLM)> /FATAL
EXTQELM       <too many timers are set (TQELM)> /FATAL
EXENQLM       <too many locks are held or wanted (ENQLM)> /FATAL
.BASE 1402
EXITFORCED    <the program was made to exit from outside> /FATAL
.BASE 1411
USERDISABLED  <the user's account is switched off> /ERROR

! Second names for a value.
.LITERAL SS$_CONTINUE = 1, SS$_WASCLR = 1, SS$_NOIMPERSONATE = ^X282C
! An event flag's state, which is no message. Its number is ACCVIO's.
.LITERAL SS$_WASSET = 9
! The bounds of the statuses that name a missing privilege.
.LITERAL SS$_NOPRIVSTRT = ^X2800, SS$_NOPRIVEND = ^X29FF

! Any facility may use these, with a severity of its choice.
.FACILITY SYSTEM,0 /SYSTEM /SHARED /PREFIX=SHR$_
.BASE 522
CLOSEIN       <error closing !AS as input> /WARNING /FAO=1
CLOSEOUT      <error closing !AS as output> /WARNING /FAO=1
.BASE 526
CREATED       <!AS created> /WARNING /FAO=1
.BASE 530
NEWFILES      <made !UL new file!%S> /WARNING /FAO=1
OPENIN        <error opening !AS as input> /WARNING /FAO=1
OPENOUT       <error opening !AS as output> /WARNING /FAO=1
.BASE 534
READERR       <error reading !AS> /WARNING /FAO=1
REPLACED      <a new copy takes the place of !AS> /WARNING /FAO=1
.BASE 538
WRITEERR      <error writing !AS> /WARNING /FAO=1
.BASE 543
SYNTAX        <error parsing '!AS'> /WARNING /FAO=1
.BASE 545
BADKEY        <'!AS' is an invalid keyword> /WARNING /FAO=1
BADVALUE      <'!AS' is an invalid keyword value> /WARNING /FAO=1
.BASE 549
NOWILD        <no wildcard permitted> /WARNING
TEXT          <!AS> /WARNING /FAO=1
.BASE 573
VALERR        <the value is too large or too small> /WARNING
.BASE 583
SEARCHFAIL    <error searching for !AS> /WARNING /FAO=1
.BASE 585
PARSEFAIL     <could not make sense of !AS> /WARNING /FAO=1

.FACILITY RMS,1 /SYSTEM /SHARED
.BASE 0
NORMAL        <normal successful completion> /SUCCESS
.BASE 195
CREATED       <a new file or section was made, as there was none to open> /SUCCESS
.LITERAL RMS$_SUC = ^X10001

.FACILITY RMS,1 /SYSTEM
PENDING       <the request was started and is still under way> /SUCCESS
OK_DUP        <done, and another record has the same key> /SUCCESS
.BASE 4
OK_RLK        <the record was read, though someone else holds its lock> /SUCCESS
OK_RRL        <the record was read without regard to its lock> /SUCCESS
.BASE 10
OK_LIM        <the record was read, and its key is past the limit> /SUCCESS
.BASE 15
SYNCH         <the request was finished before the call returned> /SUCCESS
.BASE 51
BOF           <the position is already at the start of the file> /WARNING
RNL           <this stream holds no lock on that record> /WARNING
RTB           <the buffer cannot hold the record, which has !UL bytes> /WARNING /FAO=1
TMO           <the time allowed for the operation ran out> /WARNING
TNS           <the buffer filled before a terminator came> /WARNING
.BASE 75
ACT           <another operation on the file must finish first> /ERROR
DEL           <the record at that address has been removed> /ERROR
.BASE 78
DNR           <the file's device cannot be used at present> /ERROR
EOF           <there are no more records in the file> /ERROR
FEX           <a file of that name is there, and was left as it is> /ERROR
FLK           <someone else has the file open, and does not share it> /ERROR
FNF           <file not found> /ERROR
PRV           <you are not allowed that access to the file> /ERROR
REX           <that place in the file has a record in it> /ERROR
RLK           <someone else holds the lock on that record> /ERROR
RNF           <the file has no record with that key or number> /ERROR
WLK           <the file's device is set to refuse writes> /ERROR
.BASE 89
NMF           <every file that matches has been returned> /ERROR
.BASE 91
RSA           <the record stream has not finished its last operation> /ERROR
.BASE 133
BLN           <a control block has the wrong length in it> /FATAL
.BASE 145
BUSY          <the control block is in use by an unfinished operation> /FATAL
.BASE 147
CHG           <the update would alter a key that must stay the same> /FATAL
CHK           <a bucket of the file is damaged: its check bytes differ> /FATAL
.BASE 150
CUR           <a record must be read or found before this operation> /FATAL
.BASE 152
DEV           <the device is misnamed, or is of a kind that cannot do this> /FATAL
DIR           <the directory part of the file specification is wrong> /FATAL
DME           <RMS has no memory left for its buffers> /FATAL
.BASE 157
DUP           <another record has that key, which must be unique> /FATAL
.BASE 161
FAB           <the argument is not a usable file access block (FAB)> /FATAL
FAC           <the file was not opened for that kind of operation> /FATAL
.BASE 165
FNM           <the name part of the file specification is wrong> /FATAL
.BASE 168
FUL           <there is no room on the device to make or extend the file> /FATAL
.BASE 172
IFI           <the FAB's file identifier does not suit this call: is the file open?> /FATAL
.BASE 174
IOP           <this kind of file or device cannot do that> /FATAL
.BASE 176
ISI           <the RAB's stream identifier does not suit this call: is it connected?> /FATAL
.BASE 178
KEY           <that key or record number cannot be used> /FATAL
KRF           <the file has no index with that number> /FATAL
.BASE 183
LNE           <a logical name in the file specification could not be resolved> /FATAL
.BASE 190
NOD           <the node part of the file specification is wrong> /FATAL
.BASE 193
ORG           <the FAB names no known way of organizing a file> /FATAL
.BASE 199
RAB           <the argument is not a usable record access block (RAB)> /FATAL
.BASE 204
RFM           <that record format is unknown, or does not suit the file> /FATAL
.BASE 212
RSZ           <the file cannot take a record of that length> /FATAL
SEQ           <records that are written sequentially must be in key order> /FATAL
.BASE 218
SYN           <the file specification cannot be parsed> /FATAL
.BASE 220
TYP           <the type part of the file specification is wrong> /FATAL
.BASE 223
VER           <the version part of the file specification is wrong> /FATAL
.BASE 226
ESL           <the expanded string's length cannot be used> /FATAL
.BASE 232
WLD           <a wildcard cannot be used in that way> /FATAL
.BASE 247
STR           <a control block became unusable during the operation> /FATAL
.BASE 2048
ACC           <the file system could not open the file> /ERROR
CRE           <the file system could not make the file> /ERROR
.BASE 2051
ENT           <the file system could not add the name to its directory> /ERROR
EXT           <the file system could not make the file larger> /ERROR
FND           <the file system's search for the name met an error> /ERROR
MKD           <the file system could not delete the file> /ERROR
.BASE 2057
DNF           <that directory does not exist> /ERROR
.BASE 2075
CCF           <an error kept the file from being closed> /FATAL
.BASE 2077
CHN           <no channel could be assigned to the file's device> /FATAL
RER           <the file's data could not be read> /FATAL
RMV           <the file system could not take the name out of its directory> /FATAL
.BASE 2081
SYS           <the system refused an I/O request from RMS> /FATAL
WER           <the file's data could not be written> /FATAL
.BASE 2092
ACC_RUJ       <the recovery unit journal could not be opened> /FATAL
.BASE 2099
JNLNOTAUTH    <this system is not licensed for RMS journaling> /FATAL

.FACILITY CLI,3 /SYSTEM /SHARED
.BASE 0
NORMAL        <normal successful completion> /SUCCESS

.FACILITY CLI,3 /SYSTEM
ABVERB        <more than one command begins with those letters> /WARNING
ABKEYW        <more than one qualifier or keyword begins with those letters> /WARNING
.BASE 9
INSFPRM       <the command lacks a parameter that it must have> /WARNING
.BASE 12
IVKEYW        <that keyword is not one of the choices here> /WARNING
.BASE 17
IVVALU        <a value is not written in a form that the command accepts> /WARNING
IVVERB        <there is no command of that name> /WARNING
MAXPARM       <the command does not take that many parameters> /WARNING
.BASE 22
NOCOMD        <the line does not begin with a command's name> /WARNING
.BASE 29
NUMBER        <the value is not a well-formed number> /WARNING
.BASE 62
ABSENT        <the command does not have that item, or has no more values for it> /WARNING
NEGATED       <the command has the item in its NO form> /WARNING
.BASE 70
LOCNEG        <the qualifier is in its NO form for this parameter> /WARNING
.BASE 72
IVQUAL        <the command has no qualifier of that name> /WARNING
.BASE 282
INVRFM        <the file's record format cannot be used here> /ERROR
.BASE 294
ENTNF         <the command's definition has no item of that name> /ERROR
.BASE 4003
PRESENT       <the item was typed in the command> /SUCCESS
DEFAULTED     <the item was not typed, but applies by default> /SUCCESS
CONCAT        <another value is joined to this one with +> /SUCCESS
LOCPRES       <the qualifier was typed for this parameter> /SUCCESS
COMMA         <another value follows this one in the list> /SUCCESS

.FACILITY LIB,21 /SYSTEM /SHARED
.BASE 531
OPENIN        <error opening !AS as input> /ERROR /FAO=1
.BASE 599
ACTIMAGE      <the image !AS could not be loaded> /ERROR /FAO=1

.FACILITY LIB,21 /SYSTEM
.BASE 0
NORMAL        <the library routine succeeded> /SUCCESS
.BASE 2
STRTRU        <the result was cut to fit its string> /SUCCESS
ONEENTQUE     <the operation succeeded, and its entry is or was alone in the queue> /SUCCESS
KEYALRINS     <the tree has that key already> /SUCCESS
.BASE 64
BADSTA        <the chain of call frames is damaged> /FATAL
FATERRLIB     <the run-time library found a fault in itself> /FATAL
INSVIRMEM     <the library could not get the memory that it needs> /FATAL
INPSTRTRU     <the input was cut to fit its string> /FATAL
INVSTRDES     <a string's descriptor has a class or length that cannot be used> /FATAL
.BASE 70
INVARG        <the library routine cannot use one of its arguments> /FATAL
AMBKEY        <more than one keyword begins with those letters> /FATAL
UNRKEY        <the table has no such keyword> /FATAL
.BASE 76
BADBLOADR     <that address is not the start of an allocated block> /FATAL
BADBLOSIZ     <a block of memory cannot have that size> /FATAL
NOTFOU        <the search found nothing> /FATAL
ATTCONSTO     <a handler tried to resume the program after LIB$STOP> /FATAL
SYNTAXERR     <the input does not follow the parser's grammar> /FATAL
.BASE 91
SECINTFAI     <the queue stayed locked through every retry> /FATAL
.BASE 93
QUEWASEMP     <the queue had no entry to remove> /FATAL
.BASE 95
KEYNOTFOU     <the tree does not have that key> /FATAL
.BASE 100
INVNBDS       <the numeric byte data string is malformed> /FATAL
.BASE 107
WRONUMARG     <the routine was given too many or too few arguments> /FATAL
NOSUCHSYM     <no symbol of that name is defined> /FATAL
INSCLIMEM     <the command interpreter has run out of memory> /FATAL
.BASE 111
NOCLI         <this needs a command interpreter, and the process has none> /FATAL
.BASE 115
INVFILSPE     <that string cannot be used as a file specification> /FATAL
.BASE 123
IVTIME        <the time is malformed or out of range> /FATAL
.BASE 125
NEGTIM        <the calculation gives a time below zero> /FATAL
.BASE 512
OUTSTRTRU     <the output was cut to fit its string> /WARNING
.BASE 517
ENGLUSED      <the user's language could not be found, so English stands in> /WARNING
DEFFORUSE     <the wanted format could not be found, so the standard one stands in> /WARNING

.FACILITY STR,36 /SYSTEM
.BASE 64
TRU           <the result was cut to fit its string> /WARNING
NOMATCH       <the string does not fit the pattern> /WARNING
.BASE 67
NOELEM        <the string has no element with that number> /WARNING
.BASE 131
MATCH         <the string fits the pattern> /SUCCESS

! These have only their names, which are shown with a shared message.
.FACILITY JBC,4 /SYSTEM
.FACILITY IMGACT,77 /SYSTEM
.FACILITY COPY,103 /SYSTEM
.FACILITY SET,119 /SYSTEM
.FACILITY CREATE,145 /SYSTEM
.FACILITY TYPE,149 /SYSTEM
.FACILITY MESSAGE,151 /SYSTEM
.END
