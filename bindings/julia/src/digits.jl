# An enclosed number as a person reads it: correctly rounded digits, and 0 only for an exact zero.

# The most that are printed at the default precision.
const DIGITS = 17

# Two short of what the bits hold, so that both ends mostly round alike.
digits_at(precision) = max(DIGITS, floor(Int, precision * log10(2)) - 2)

# The integer m of this many digits and the exponent e for which x rounds to m 10^e.
function rounded(x, digits, mode = RoundNearest)
    iszero(x) && return big(0), 0
    scaled(e) = x * (big(10) // 1)^-e
    e = ndigits(numerator(x)) - ndigits(denominator(x)) - digits
    abs(scaled(e)) >= big(10)^digits && (e += 1)
    m = div(numerator(scaled(e)), denominator(scaled(e)), mode)
    return ndigits(m) > digits ? (m ÷ 10, e + 1) : (m, e)
end

# Trailing zeros are kept where few digits are known, or the number would look exact.
function decimal_text(m, e, is_full = false)
    digits, magnitude = string(abs(m)), ndigits(m) - 1 + e
    is_plain = magnitude >= -5 && e <= 0
    places = is_plain ? -e : length(digits) - 1
    padded = lpad(digits, places + 1, '0')
    whole, fraction = padded[1:end-places], padded[end-places+1:end]
    is_full && (fraction = rstrip(fraction, '0'))
    return string(m < 0 ? "-" : "", whole, isempty(fraction) ? "" : ".", fraction, is_plain ? "" : "e$magnitude")
end

# The digits to which both ends round, or the interval itself if there are none.
function real_text((low, high), most = DIGITS)
    for digits in most:-1:1
        value = rounded(low, digits)
        value == rounded(high, digits) && return decimal_text(value..., digits == most)
    end
    return "[$(decimal_text(rounded(low, 1, RoundDown)...)), $(decimal_text(rounded(high, 1, RoundUp)...))]"
end

function complex_text((re, im), most)
    all(iszero, im) && return real_text(re, most)
    return replace("$(real_text(re, most)) + $(real_text(im, most))im", "+ -" => "- ")
end
