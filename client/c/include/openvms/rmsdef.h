/* The statuses of the Record Management Services.
 * Generated from system.msg. Do not edit. */

#ifndef MSGD_RMSDEF_H
#define MSGD_RMSDEF_H

#define RMS$_NORMAL 0x10001
#define RMS$_SUC 0x10001
#define RMS$_CREATED 0x10619
#define RMS$_PENDING 0x18009
#define RMS$_OK_DUP 0x18011
#define RMS$_OK_RLK 0x18021
#define RMS$_OK_RRL 0x18029
#define RMS$_OK_LIM 0x18051
#define RMS$_SYNCH 0x18079
#define RMS$_BOF 0x18198
#define RMS$_RNL 0x181A0
#define RMS$_RTB 0x181A8
#define RMS$_TMO 0x181B0
#define RMS$_TNS 0x181B8
#define RMS$_ACT 0x1825A
#define RMS$_DEL 0x18262
#define RMS$_DNR 0x18272
#define RMS$_EOF 0x1827A
#define RMS$_FEX 0x18282
#define RMS$_FLK 0x1828A
#define RMS$_FNF 0x18292
#define RMS$_PRV 0x1829A
#define RMS$_REX 0x182A2
#define RMS$_RLK 0x182AA
#define RMS$_RNF 0x182B2
#define RMS$_WLK 0x182BA
#define RMS$_NMF 0x182CA
#define RMS$_RSA 0x182DA
#define RMS$_BLN 0x1842C
#define RMS$_BUSY 0x1848C
#define RMS$_CHG 0x1849C
#define RMS$_CHK 0x184A4
#define RMS$_CUR 0x184B4
#define RMS$_DEV 0x184C4
#define RMS$_DIR 0x184CC
#define RMS$_DME 0x184D4
#define RMS$_DUP 0x184EC
#define RMS$_FAB 0x1850C
#define RMS$_FAC 0x18514
#define RMS$_FNM 0x1852C
#define RMS$_FUL 0x18544
#define RMS$_IFI 0x18564
#define RMS$_IOP 0x18574
#define RMS$_ISI 0x18584
#define RMS$_KEY 0x18594
#define RMS$_KRF 0x1859C
#define RMS$_LNE 0x185BC
#define RMS$_NOD 0x185F4
#define RMS$_ORG 0x1860C
#define RMS$_RAB 0x1863C
#define RMS$_RFM 0x18664
#define RMS$_RSZ 0x186A4
#define RMS$_SEQ 0x186AC
#define RMS$_SYN 0x186D4
#define RMS$_TYP 0x186E4
#define RMS$_VER 0x186FC
#define RMS$_ESL 0x18714
#define RMS$_WLD 0x18744
#define RMS$_STR 0x187BC
#define RMS$_ACC 0x1C002
#define RMS$_CRE 0x1C00A
#define RMS$_ENT 0x1C01A
#define RMS$_EXT 0x1C022
#define RMS$_FND 0x1C02A
#define RMS$_MKD 0x1C032
#define RMS$_DNF 0x1C04A
#define RMS$_CCF 0x1C0DC
#define RMS$_CHN 0x1C0EC
#define RMS$_RER 0x1C0F4
#define RMS$_RMV 0x1C0FC
#define RMS$_SYS 0x1C10C
#define RMS$_WER 0x1C114
#define RMS$_ACC_RUJ 0x1C164
#define RMS$_JNLNOTAUTH 0x1C19C

#endif
