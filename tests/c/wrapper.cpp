// Tests of rankdrop.hpp: ownership, exceptions, and each way in and out.

#undef NDEBUG
#include <cassert>
#include <cstdio>
#include <unistd.h>

#include <rankdrop.hpp>

using namespace rankdrop;

template <class Call> static bool throws(Status status, const std::string &words, Call call) {
    try {
        call();
    } catch (const Error &error) {
        return error.status() == status && std::string(error.what()).find(words) != std::string::npos;
    }
    return false;
}

int main() {
    // x^2 = 2 and y = 3 x, so y^2 = 18 and x = y / 3.
    Problem problem("x,y");
    problem.add_entry(0, "x^2 - 2").add_entry(0, Polynomial::big_terms("a,-1e", {0, 1, 1, 0}, 16));
    Result result = solve(problem);
    assert(result.integers("eliminant") == std::vector<std::int64_t>({-18, 0, 1}));
    assert(result.text("eliminant", 0, 16) == "-12,0,1");
    assert(result.wait_for(std::chrono::milliseconds(0)) && result.progress() == 1 && result.text("stage") == "ended");

    const std::int64_t replaced = result.handle();
    result = run("convert", Result::from_json(result.text("json")), Options().set("form", "polynomial"));
    assert(rankdrop_status(rankdrop_wait(replaced, 0)) == RANKDROP_MISUSE);
    assert(result.text("numerator") == "0,1" && result.integer("scale") == 3);
    assert(run("verify", problem, result).integer("points") == 2);
    result.cancel();
    assert(cancel_all() == 0);

    Problem circle("x,y");
    circle.add_objective("y").add_equation("x^2 + y^2 = 4");
    assert(solve(circle).text("eliminant") == "-4,0,1");
    assert(solve(Problem::from_json(R"({"variables": ["x"], "matrix": [["x^3"]]})")).integer("multiplicities") == 3);

    Problem line_and_point("x,y");
    line_and_point.add_entry(0, "x*(x - 1)").add_entry(0, "x*(y - 2)");
    assert(solve(line_and_point).finite() == Finite::no && run("real", circle).finite() == Finite::yes);
    const Result partial = run("complex", circle, Options().set("partial", "true").set("time_limit", "0"));
    assert(partial.finite() == Finite::unknown && partial.text("stopped") == "time_limit");

    // Each condition takes away roots from -3 to 3, and only 1 is left.
    Problem roots("x");
    roots.add_equation("x (x^2 - 1) (x^2 - 4) (x^2 - 9)").over(Polynomial::terms({1, -2}, {1, 0}));
    roots.add_inequality("x < 3").add_non_negative("x + 2").add_positive("x + 2").add_non_zero("x^2 + x");
    const Result left = run("rational", roots);
    assert(left.integer("points") == 1 && left.text("point") == "1");

    const Result highest = run("maximize", circle.add_inequality("y <= 1"), Options().set("exact", "1"));
    assert(highest.text("status") == "maximum" && highest.integer("points") == 2 && !highest.best());

    Problem line("x");
    line.set("parameters", "a,b").add_equation("a x = b");
    const Result family = Result::from_json(run("family", line).text("json"), "family");
    const Result batch = run("rational", Rows(family, {4, 0.5}).add("3,0.1").add("3"));
    assert(batch.result("row").text("point") == "1/8" && batch.result("row", 1).text("point") == "1/30");
    assert(throws(Status::bad_input, "2 parameters", [&] { batch.result("row", 2); }));

    const std::string path = "/tmp/rankdrop-wrapper-" + std::to_string(getpid()) + ".json";
    Problem().add_equation("x10 = 2 x2").add_equation("x2^2 = 4").save(path);
    const Problem loaded = Problem::load(path);
    assert(loaded.variables() == std::vector<std::string>({"x2", "x10"}));
    assert(throws(Status::bad_input, "is a problem", [&] { Result::load(path); }));
    solve(loaded).save(path);
    assert(run("real", Result::load(path)).doubles("coordinates", 1) == std::vector<double>({2, 4}));
    assert(throws(Status::bad_input, "is a result", [&] { Problem::load(path); }));
    assert(run("plot", loaded, Result::load(path)).text("svg").find("x2 = -2, x10 = -4") != std::string::npos);
    assert(std::remove(path.c_str()) == 0);

    // The first unit is lost.
    const Job spread("rational", Rows(family, {4, 1, 2, 1}), Options().set("units", "true"));
    int taken = 0;
    while (const auto unit = spread.take_unit(std::chrono::hours(1))) {
        const Job worker = Job::of_unit(unit->bytes());
        worker.wait();
        assert(throws(Status::bad_input, "damaged", [&] { unit->finish(worker.bytes() + " "); }));
        if (taken++ > 0) unit->finish(worker.bytes());
    }
    assert(taken == 3 && spread.result("row", 1).text("point") == "1/2");

    assert(throws(Status::wrong_result, "", [&] { run("verify", circle, result); }));
    assert(throws(Status::time_limit, "time limit", [&] { solve(problem, Options().set("time_limit", "0")); }));
    assert(throws(Status::bad_input, "threads", [] { Options().set("thread", "1"); }));
    assert(throws(Status::bad_input, "NUL", [&] { problem.add_equation(std::string("x\0y", 3)); }));
    assert(throws(Status::misuse, "single", [&] { result.integer("eliminant"); }));
    const Problem moved = std::move(problem);
    assert(throws(Status::misuse, "takes a problem", [&] { solve(problem); }));
}
