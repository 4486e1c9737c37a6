#define THREADS (N + 1)
#include "threads.inc"

atomic_int x;

static void body(long i) {
  if (i == 0) store(&x, 1, RELEASE);
  else load(&x, ACQUIRE);
}

int main(void) {
  run_threads();
  return 0;
}
