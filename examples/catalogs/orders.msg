        .TITLE  ORDERS  Messages of an order desk
        .FACILITY ORDERS,42 /PREFIX=ORD_

        .SEVERITY INFORMATIONAL
BANNER          <the order desk is open>
SHIPPED         <order !UL has left for !AS> /FAO_COUNT=2

        .SEVERITY WARNING
LOWSTOCK        <only !UL unit!%S of !AS left> /FAO_COUNT=2

        .SEVERITY ERROR
NOCUST          <there is no customer named !AS> /FAO_COUNT=1
NOCREDIT        <!AS is over the credit limit by !SL> /FAO_COUNT=2

        .SEVERITY FATAL
NOLEDGER        <cannot open the ledger !AS> /FAO_COUNT=1
        .END
