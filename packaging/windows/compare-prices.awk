# Given a scenario.toml and two price.csv, fails if the prices differ in the mean by more than its tolerance.
FNR == 1 { ++file }
file == 1 && sub(/^tolerance = /, "") { tolerance = $0 + 0 }
file == 2 && FNR > 1 { price[++rows] = $2; size += ($2 < 0 ? -$2 : $2) }
file == 3 && FNR > 1 { gap = $2 - price[++compared]; gaps += (gap < 0 ? -gap : gap) }
END {
    difference = gaps / (size > rows ? size : rows)
    printf "%-20s differs by %.1e; its tolerance is %.0e\n", preset, difference, tolerance
    exit !(rows > 0 && compared == rows && difference <= tolerance)
}
