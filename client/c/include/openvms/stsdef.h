/* The fields of a condition value: V is the lowest bit, S the number of bits, and M the mask. */

#ifndef MSGD_STSDEF_H
#define MSGD_STSDEF_H

#define STS$K_WARNING 0
#define STS$K_SUCCESS 1
#define STS$K_ERROR 2
#define STS$K_INFO 3
#define STS$K_SEVERE 4

#define STS$V_SEVERITY 0
#define STS$S_SEVERITY 3
#define STS$M_SEVERITY 0x00000007

#define STS$V_SUCCESS 0
#define STS$S_SUCCESS 1
#define STS$M_SUCCESS 0x00000001

#define STS$V_COND_ID 3
#define STS$S_COND_ID 25
#define STS$M_COND_ID 0x0FFFFFF8

#define STS$V_MSG_NO 3
#define STS$S_MSG_NO 13
#define STS$M_MSG_NO 0x0000FFF8

#define STS$V_CODE 3
#define STS$S_CODE 12
#define STS$M_CODE 0x00007FF8

#define STS$V_FAC_SP 15
#define STS$S_FAC_SP 1
#define STS$M_FAC_SP 0x00008000

#define STS$V_FAC_NO 16
#define STS$S_FAC_NO 12
#define STS$M_FAC_NO 0x0FFF0000

#define STS$V_CUST_DEF 27
#define STS$S_CUST_DEF 1
#define STS$M_CUST_DEF 0x08000000

#define STS$V_CONTROL 28
#define STS$S_CONTROL 4
#define STS$M_CONTROL 0xF0000000

#define STS$V_INHIB_MSG 28
#define STS$S_INHIB_MSG 1
#define STS$M_INHIB_MSG 0x10000000

#define MSGD_STATUS_(code, field) (((unsigned int)(code) & STS$M_##field) >> STS$V_##field)
#define $VMS_STATUS_SEVERITY(code) MSGD_STATUS_(code, SEVERITY)
#define $VMS_STATUS_SUCCESS(code) MSGD_STATUS_(code, SUCCESS)
#define $VMS_STATUS_COND_ID(code) MSGD_STATUS_(code, COND_ID)
#define $VMS_STATUS_MSG_NO(code) MSGD_STATUS_(code, MSG_NO)
#define $VMS_STATUS_CODE(code) MSGD_STATUS_(code, CODE)
#define $VMS_STATUS_FAC_SP(code) MSGD_STATUS_(code, FAC_SP)
#define $VMS_STATUS_FAC_NO(code) MSGD_STATUS_(code, FAC_NO)
#define $VMS_STATUS_CUST_DEF(code) MSGD_STATUS_(code, CUST_DEF)
#define $VMS_STATUS_CONTROL(code) MSGD_STATUS_(code, CONTROL)
#define $VMS_STATUS_INHIB_MSG(code) MSGD_STATUS_(code, INHIB_MSG)

#endif
