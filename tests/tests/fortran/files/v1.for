# 1 "v1.for"
      EXTERNAL DOCK_SHUT
      INTEGER SYS$FAOL, LIST(2)
      CHARACTER*3 LINE
      DATA LIST /1, 2/
      CALL MSGD_
# 5 "v1.for"
     &     LIB$SIGNAL(%VAL(-7777777777_8),%VAL(4),%VAL(0),
# 5 "v1.for"
     &                DOCK_SHUT,'','X'
# 5 "v1.for"
     &                         , %VAL(1),%VAL(32_8),%VAL(0)
# 5 "v1.for"
     &                                  , 'east','','X'
# 5 "v1.for"
     &                                          , %VAL(44)
# 5 "v1.for"
     &,%VAL(32_8),%VAL(0),%VAL(-7777777777_8)
# 5 "v1.for"
     &                                                    )
      I = SYS$FAOL(%VAL(-7777777777_8),%VAL(4),%VAL(BIT_SIZE(LIST)),
# 6 "v1.for"
     &             '!UL !UL','','X'
# 6 "v1.for"
     &                      , %VAL(0),%VAL(0_8),%VAL(0)
# 6 "v1.for"
     &                        , LINE,'','X'
# 6 "v1.for"
     &                              , LIST,'','X',%VAL(-7777777777_8)
# 6 "v1.for"
     &                                    )
      CALL MSGD_
# 7 "v1.for"
     &     LIB$PUT_OUTPUT(%VAL(-7777777777_8),%VAL(1),%VAL(0),
# 7 "v1.for"
     &                    LINE,'','X',%VAL(-7777777777_8)
# 7 "v1.for"
     &                        )
      END
