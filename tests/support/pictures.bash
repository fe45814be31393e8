# What the window $window shows.
# shellcheck disable=SC2154

# shows CONDITION: an ImageMagick expression about the window's pixels.
shows() {
    import -silent -window "$window" -depth 8 seen.ppm
    [ "$(convert seen.ppm -format "%[fx:($1)?1:0]" info:)" = 1 ]
}

# triangle WIDTH HEIGHT ACROSS DOWN: the window has that size, and a centred triangle of this size.
triangle() {
    local x=$(($1 / 2)) y=$(($2 / 2)) top bottom left right
    top=$((y - $4 * 4 / 10)) bottom=$((y + $4 * 45 / 100)) left=$((x - $3 * 4 / 10)) right=$((x + $3 * 4 / 10))
    shows "w == $1 && h == $2 && p{$x,$top}.r > 0.8 && p{$right,$bottom}.g > 0.8 && p{$left,$bottom}.b > 0.8" &&
        [ "$(convert seen.ppm -fuzz 20% -format %@ info: | awk -F'[x+]' -v x=$x -v y=$y -v w="$3" -v h="$4" \
            '{ print ($1 - w)^2 < 25 && ($2 - h)^2 < 25 && ($3 + $1 / 2 - x)^2 < 9 && ($4 + $2 / 2 - y)^2 < 9 }')" = 1 ]
}
