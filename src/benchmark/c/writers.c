#define THREADS N
#define JOIN
#include "threads.inc"

atomic_int x;

static void body(long i) { store(&x, i + 1, RELAXED); }

int main(void) {
  run_threads();
  load(&x, RELAXED);
  return 0;
}
