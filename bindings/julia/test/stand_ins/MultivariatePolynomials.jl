# Stands in for the package of this name. As in DynamicPolynomials, each new variable differs from all others.
__precompile__(false)
module MultivariatePolynomials

abstract type AbstractPolynomialLike end

mutable struct Variable
    name::Symbol
end

Base.show(io::IO, v::Variable) = print(io, v.name)
Base.:^(v::Variable, k::Int) = Dict(v => k)

struct Polynomial <: AbstractPolynomialLike
    terms::Vector{Pair}
end

struct RationalPoly
    num::Polynomial
    den::Polynomial
end

Base.numerator(f::RationalPoly) = f.num
Base.denominator(f::RationalPoly) = f.den

polynomial(coefficients::Vector, monomials::Vector{Dict{Variable,Int}}) = Polynomial(coefficients .=> monomials)
terms(f) = f.terms
variables(f) = unique(v for (_, monomial) in f.terms for v in keys(monomial))
coefficient(term) = first(term)
degree(term, v) = get(last(term), v, 0)
similar_variable(f, name::Symbol) = Variable(name)

end
