#define THREADS N
#include "threads.inc"

atomic_int x[N];

static void body(long i) {
  atomic_store(&x[i], 1);
  atomic_load(&x[(i + 1) % N]);
}

int main(void) {
  run_threads();
  return 0;
}
