# The kinds of polynomial that a user may give, and the hooks by which extensions add another package's.

const INEXACT = "floating-point coefficients are not exact; write a fraction such as 1//10"

refuse(message) = throw(ArgumentError(message))

"""
    RankDrop.Terms(coefficients, exponents)

A polynomial as arrays: integers or rationals, and for each a vector of one exponent per variable.
`Terms([1, -2], [[2, 0], [0, 1]])` is x^2 - 2y in the variables x, y. Repeated monomials add up. One `Terms` may be
divided by another, whose zeros are then excluded.
"""
struct Terms
    coefficients::Vector{Rational{BigInt}}
    exponents::Vector{Vector{Int64}}

    function Terms(coefficients, exponents)
        exponents isa AbstractMatrix && refuse("give the exponents as one vector per term, such as eachcol(matrix)")
        numbers = Rational{BigInt}[exact_number(c) for c in coefficients]
        monomials = Vector{Int64}[Int64[exponent_value(e) for e in monomial] for monomial in exponents]
        length(numbers) == length(monomials) ||
            refuse("there are $(length(numbers)) coefficients and $(length(monomials)) exponent vectors")
        return new(numbers, monomials)
    end
end

struct Quotient
    numerator::Any
    denominator::Any
end

Base.:/(f::Terms, g::Terms) = Quotient(f, g)

# Extensions add methods that give a `Quotient` for their fractions.
as_quotient(f) = f

# A polynomial, and the part of the ABI that compares it with zero.
struct Comparison
    part::String
    polynomial::Any
end

"""
    RankDrop.non_negative(f)

The inequality f ≥ 0, for a polynomial or quotient that cannot be written in an expression.
"""
non_negative(f) = Comparison("non_negative", f)

"The inequality f > 0. See [`non_negative`](@ref)."
positive(f) = Comparison("positive", f)

"The inequality f ≠ 0. See [`non_negative`](@ref)."
non_zero(f) = Comparison("non_zero", f)

exact_number(number::Integer) = Rational{BigInt}(number)
exact_number(number::Rational) = isfinite(number) ? Rational{BigInt}(number) : refuse("the denominator is zero")
exact_number(::AbstractFloat) = refuse(INEXACT)
exact_number(other) = refuse("a coefficient must be an integer or a rational, not a $(typeof(other))")

exponent_value(e) = e isa Integer && 0 <= e <= typemax(Int64) ? Int64(e) : refuse("$e is not a valid exponent")

# Reads another package's integer, rational or residue by the way it prints, which its many types share.
function printed_number(number)
    parts = match(r"^(-?\d+)(?://(\d+))?$", string(number))
    parts === nothing && refuse("the coefficient $(first(string(number), 80)) is not rational; use QQ, ZZ or GF(p)")
    return parse(BigInt, parts[1]) // parse(BigInt, something(parts[2], "1"))
end

# Another package's polynomial, with exponents for its own `names`.
struct ForeignPolynomial
    names::Vector{String}
    terms::Terms
    characteristic::BigInt
    # Whether `names` is the full, ordered list of a ring, and so can stand in for `variables`.
    names_a_ring::Bool
    # Takes the problem's names and characteristic. Gives a function that makes the package's polynomial in a named
    # parameter from coefficients, and another that makes its linear form.
    constructors::Function
end

# If `Serialization` cannot write a package's polynomials, its extension adds a method that gives constructors which can
# be written. A result is then saved as vectors, and built again on loading.
portable(constructors) = nothing

# Extensions add methods that give elements of their package's field.
field_elements(constructors, prime, numbers) = prime == 0 ? numbers : map(numerator, numbers)

# Extensions add methods that give a `ForeignPolynomial`.
polynomial(text::AbstractString) = String(text)
polynomial(expression::Union{Expr,Symbol,Number}) = expression_text(expression)
polynomial(terms::Terms) = terms
polynomial(other) = refuse("expected a string, an expression, a number, Terms or a polynomial, not a $(typeof(other))")

# The text or terms that go to the library.
in_variables(text::String, names) = '\0' in text ? refuse("the text holds a NUL character") : text

function in_variables(terms::Terms, names)
    isempty(names) && refuse("Terms need their variables in order, as in variables = [:x, :y]")
    all(monomial -> length(monomial) == length(names), terms.exponents) ||
        refuse("each term needs $(length(names)) exponents, one per variable")
    return terms
end

function in_variables(f::ForeignPolynomial, names)
    allunique(f.names) || refuse("two of its variables have the same name")
    for (i, name) in enumerate(f.names)
        name in names || all(monomial -> monomial[i] == 0, f.terms.exponents) ||
            refuse("`$name` is not among the variables $(join(names, ", ")); add it, or substitute a number")
    end
    positions = indexin(names, f.names)
    return Terms(f.terms.coefficients, [[i === nothing ? 0 : e[i] for i in positions] for e in f.terms.exponents])
end
