.TITLE DEPOTMSG Messages of the depot
.IDENT 'V1.0'
.FACILITY DEPOT,12 /PREFIX=DEP_
.SEVERITY ERROR
NOBAY   <no bay is called '!AS'> /FAO=1
CLOSED  <the depot is closed>
.PAGE
LOW     <only !UL pallets left> /FAO=1 /WARNING
.LITERAL DEP_BAYS=40, DEP_UNSET=-1
.END
