# Stands in for the package of this name, with only what the extension calls.
__precompile__(false)
module AbstractAlgebra

abstract type Ring end
abstract type Field <: Ring end
abstract type MatElem end
abstract type MPolyRingElem end
abstract type PolyRingElem end
abstract type FracElem{T} end

struct GenericField <: Field
    characteristic::BigInt
end

const QQ = GenericField(0)
GF(prime::Integer) = GenericField(prime)

characteristic(K::Ring) = K.characteristic
elem_type(::Ring) = Rational{BigInt}
(::GenericField)(n::Integer) = Rational{BigInt}(n)
divexact(a, b) = a // b

struct PolynomialRing
    base::Ring
    symbols::Vector{Symbol}
end

struct Multivariate <: MPolyRingElem
    parent::PolynomialRing
    coefficients::Vector
    exponents::Vector{Vector{Int}}
end

struct Univariate <: PolyRingElem
    parent::PolynomialRing
    coefficients::Vector
end

struct Fraction{T} <: FracElem{T}
    parts::NTuple{2,T}
end

Base.numerator(f::Fraction) = f.parts[1]
Base.denominator(f::Fraction) = f.parts[2]

Base.parent(f::Union{Multivariate,Univariate}) = f.parent
base_ring(R::PolynomialRing) = R.base
symbols(R::PolynomialRing) = R.symbols
coefficients(f) = f.coefficients
exponent_vectors(f) = f.exponents
degree(f) = length(f.coefficients) - 1

(R::PolynomialRing)(coefficients::Vector) = Univariate(R, coefficients)
polynomial_ring(K::Ring, name::Symbol) = (PolynomialRing(K, [name]), nothing)

function polynomial_ring(K::Ring, names::Vector{Symbol})
    R = PolynomialRing(K, names)
    return R, [Multivariate(R, [1], [Int.(names .== name)]) for name in names]
end

Base.:*(c::Number, f::Multivariate) = Multivariate(f.parent, c * f.coefficients, f.exponents)
Base.:+(f::Multivariate, g::Multivariate) =
    Multivariate(f.parent, [f.coefficients; g.coefficients], [f.exponents; g.exponents])

end
