/* Each program returns 0, or the line of the first check that fails. */
#define CHECK(c) do { if (!(c)) return __LINE__; } while (0)
