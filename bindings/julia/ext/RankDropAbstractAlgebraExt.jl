# Polynomials and matrices of AbstractAlgebra, and so of Nemo and Oscar, whose types are subtypes of its own.
module RankDropAbstractAlgebraExt

import AbstractAlgebra
import RankDrop

const AA = AbstractAlgebra

RankDrop.matrix_rows(F::AA.MatElem) = [[F[i, j] for j in 1:size(F, 2)] for i in 1:size(F, 1)]

RankDrop.polynomial(f::AA.MPolyRingElem) = foreign(parent(f), AA.coefficients(f), AA.exponent_vectors(f))
RankDrop.polynomial(f::AA.PolyRingElem) = foreign(parent(f), AA.coefficients(f), [[k] for k in 0:AA.degree(f)])

function RankDrop.as_quotient(f::AA.FracElem{<:Union{AA.MPolyRingElem,AA.PolyRingElem}})
    return RankDrop.Quotient(numerator(f), denominator(f))
end

function foreign(R, coefficients, exponents)
    K = AA.base_ring(R)
    terms = RankDrop.Terms([RankDrop.printed_number(c) for c in coefficients], exponents)
    constructors = Constructors(package_of(K), K)
    return RankDrop.ForeignPolynomial(string.(AA.symbols(R)), terms, BigInt(AA.characteristic(K)), true, constructors)
end

# Nemo has a `QQ` and a `GF` of its own, and only over those can it factor.
function package_of(K)
    package = Base.moduleroot(parentmodule(typeof(K)))
    return isdefined(package, :QQ) && isdefined(package, :GF) ? package : AA
end

# Saved results name this type and depend on its fields.
struct Constructors <: Function
    package::Module
    # The input's ring of coefficients, or `nothing` once saved, since Nemo's hold pointers as its polynomials do.
    ring::Any
end

RankDrop.portable(constructors::Constructors) = Constructors(constructors.package, nothing)

function result_field(package, K, prime)
    if K === nothing || BigInt(AA.characteristic(K)) != prime
        return prime == 0 ? package.QQ : package.GF(prime)
    end
    return K isa AA.Field || prime != 0 ? K : AA.fraction_field(K)
end

elements(K, numbers) = AA.elem_type(K)[AA.divexact(K(numerator(c)), K(denominator(c))) for c in numbers]

function RankDrop.field_elements(constructors::Constructors, prime, numbers)
    return elements(result_field(constructors.package, constructors.ring, prime), numbers)
end

function (constructors::Constructors)(names, prime)
    K = result_field(constructors.package, constructors.ring, prime)
    univariate(coefficients, name) = first(AA.polynomial_ring(K, name))(elements(K, coefficients))
    linear(coefficients) = sum(elements(K, coefficients) .* last(AA.polynomial_ring(K, Symbol.(names))))
    return univariate, linear
end

end
