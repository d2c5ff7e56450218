/* The defaults for catgets. They are read-only, as literals are, because the drop-in tells the difference. */
    .section .rodata
    .globl default_texts
default_texts:
    .incbin "defaults"
    .section .note.GNU-stack, "", %progbits
