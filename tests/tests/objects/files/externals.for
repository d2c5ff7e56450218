C     Written as for OpenVMS: the symbols are link-time externals.
      PROGRAM YARD
      EXTERNAL DEP_NOBAY, DEP_CLOSED, DEP_LOW
      CALL LIB$SIGNAL(DEP_NOBAY, %VAL(1), 'B7')
      CALL LIB$SIGNAL(DEP_CLOSED)
      CALL LIB$SIGNAL(DEP_LOW, %VAL(1), %VAL(3))
      END
