"""
Exact solutions of determinantal polynomial systems. See [`RankDrop.solve`](@ref) and [`critical_points`](@ref).
"""
module RankDrop

import Distributed
import Libdl
using Serialization: AbstractSerializer, Serialization, deserialize, serialize

# Names such as `solve`, `minimize`, `sample` and `orbits` are not exported, because other packages export them.
export complex_points, critical_points, rational_points, real_orbits, real_points

include("library.jl")
include("expressions.jl")
include("polynomials.jl")
include("entries.jl")
include("problem.jl")
include("units.jl")
include("job.jl")
include("extent.jl")
include("solution.jl")
include("digits.jl")
include("plain.jl")
include("points.jl")
include("real_sets.jl")
include("orbits.jl")
include("coordinates.jl")
include("rows.jl")
include("family.jl")
include("files.jl")
include("serialization.jl")
include("tasks.jl")

end
