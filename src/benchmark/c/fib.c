#define THREADS 2
#include "threads.inc"

atomic_int x = 1, y = 1;

static void body(long i) {
  for (int round = 0; round < N; round++) {
    int sum = load(&x, ACQUIRE);
    sum += load(&y, ACQUIRE);
    store(i == 0 ? &x : &y, sum, RELEASE);
  }
}

int main(void) {
  run_threads();
  return 0;
}
