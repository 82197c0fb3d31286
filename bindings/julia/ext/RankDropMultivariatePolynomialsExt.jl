# Polynomials of the packages that implement MultivariatePolynomials, such as DynamicPolynomials.
module RankDropMultivariatePolynomialsExt

import MultivariatePolynomials
import RankDrop

const MP = MultivariatePolynomials

function RankDrop.polynomial(f::MP.AbstractPolynomialLike)
    variables, terms = collect(MP.variables(f)), MP.terms(f)
    arrays = RankDrop.Terms([MP.coefficient(t) for t in terms], [[MP.degree(t, v) for v in variables] for t in terms])
    return RankDrop.ForeignPolynomial(string.(variables), arrays, 0, false, (names, prime) -> constructors(f))
end

RankDrop.as_quotient(f::MP.RationalPoly) = RankDrop.Quotient(numerator(f), denominator(f))

function constructors(f)
    # DynamicPolynomials tells variables of the same name apart, so a result's polynomials must share one.
    T = nothing
    function univariate(coefficients, name)
        T === nothing && (T = MP.similar_variable(f, name))
        isempty(coefficients) && return univariate([zero(eltype(coefficients))], name)
        return MP.polynomial(coefficients, [T^k for k in 0:length(coefficients)-1])
    end
    # No ring holds the problem's variables, so the linear form stays a vector.
    return univariate, identity
end

end
