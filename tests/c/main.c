// Tests of the C ABI. It prints nothing unless a test fails, so any other output comes from the library.

#include "support.h"

int main(void) {
    CHECK(rankdrop_abi_version() == RANKDROP_ABI_VERSION);
    CHECK(strcmp(rankdrop_version(), INSTALLED_VERSION) == 0);
    // First, so that it sees the process before the library has done any work.
    test_host();
    test_results();
    test_shapes();
    test_real_sets();
    test_orbits();
    test_families();
    test_files();
    test_units();
    test_misuse();
    test_jobs();
    return EXIT_SUCCESS;
}
