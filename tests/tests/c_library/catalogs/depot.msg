        .FACILITY DEPOT,7 /PREFIX=DEP_
        .SEVERITY ERROR
SHORT   <only !UL of !AS left> /FAO_COUNT=2 /USER_VALUE=9
CLOSED  <the depot is closed>
MOVE    <moved !AS from !AS to !AD> /FAO_COUNT=4
        .SEVERITY SUCCESS
DONE    <all done>
        .SEVERITY FATAL
FIRE    <fire in bay !UL> /FAO_COUNT=1
        .SEVERITY INFORMATIONAL
WIDE    <größe !AS>  /FAO_COUNT=1
WHEN    <at !17%D> /FAO_COUNT=1
NUMBERS <!SL !UQ !SQ !XB !AS!AS> /FAO_COUNT=6
TWOLINE <first!/second>
MANY    <!AS !UL !AS !UL !AS !UL !AS !UL !AS> /FAO_COUNT=9
        .END
