# Stands in for the package of this name: it has its own `QQ` and `GF`, and their objects hold pointers.
__precompile__(false)
module Nemo

import AbstractAlgebra

struct FlintField <: AbstractAlgebra.Field
    characteristic::BigInt
    # `Serialization` writes a null in its place.
    context::Ptr{Cvoid}
end

GF(prime::Integer) = FlintField(prime, Ptr{Cvoid}(8))
const QQ = GF(0)

(::FlintField)(n::Integer) = Rational{BigInt}(n)

end
