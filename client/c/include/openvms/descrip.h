/* OpenVMS string descriptors. The address has 64 bits, so a descriptor is 16 bytes long. */

#ifndef MSGD_DESCRIP_H
#define MSGD_DESCRIP_H

#define DSC$K_DTYPE_Z 0   /* unspecified */
#define DSC$K_DTYPE_T 14  /* text */
#define DSC$K_DTYPE_VT 37 /* varying text */

#define DSC$K_CLASS_Z 0   /* unspecified */
#define DSC$K_CLASS_S 1   /* fixed length */
#define DSC$K_CLASS_D 2   /* dynamic */
#define DSC$K_CLASS_VS 11 /* varying */

struct dsc$descriptor {
    unsigned short dsc$w_length;
    unsigned char dsc$b_dtype;
    unsigned char dsc$b_class;
    char *dsc$a_pointer;
};

struct dsc$descriptor_s {
    unsigned short dsc$w_length;
    unsigned char dsc$b_dtype;
    unsigned char dsc$b_class;
    char *dsc$a_pointer;
};

struct dsc$descriptor_d {
    unsigned short dsc$w_length;
    unsigned char dsc$b_dtype;
    unsigned char dsc$b_class;
    char *dsc$a_pointer;
};

/* The address is that of a 16-bit current length, which the text follows. */
struct dsc$descriptor_vs {
    unsigned short dsc$w_maxstrlen;
    unsigned char dsc$b_dtype;
    unsigned char dsc$b_class;
    char *dsc$a_pointer;
};

/* Declares a descriptor of a string literal, or of all but the last byte of an array. */
#define $DESCRIPTOR(name, string) \
    struct dsc$descriptor_s name = {sizeof(string) - 1, DSC$K_DTYPE_T, DSC$K_CLASS_S, (char *)(string)}

#endif
