! A translation needs only the messages that it changes, in any order.
        .FACILITY ORDERS,42 /PREFIX=ORD_
        .SEVERITY INFORMATIONAL
NOCUST          <es gibt keinen Kunden namens !AS>
SHIPPED         <Auftrag !UL ist unterwegs nach !AS>
BANNER          <die Auftragsannahme ist geöffnet>
        .END
