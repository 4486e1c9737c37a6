#define THREADS N
#include "threads.inc"

atomic_int x, y;

static void body(long i) {
  atomic_fetch_add(&x, 1);
  atomic_fetch_add(&y, 1);
}

int main(void) {
  run_threads();
  return 0;
}
