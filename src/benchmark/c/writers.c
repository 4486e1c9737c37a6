#define THREADS (N + M)
#define JOIN
#include "threads.inc"

atomic_int x, y;

static void body(long i) { store(i < N ? &x : &y, i + 1, RELAXED); }

int main(void) {
  run_threads();
  load(&x, RELAXED);
  return 0;
}
