        .FACILITY DEPOT,7 /PREFIX=DEP_
        .SEVERITY ERROR
SHORT   <nur noch !UL von !AS> /FAO_COUNT=2
MOVE    <!+ab !AS nach !AD> /FAO_COUNT=4
        .END
