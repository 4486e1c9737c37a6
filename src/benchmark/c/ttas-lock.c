#define THREADS N
#include "threads.inc"

atomic_int lock;
int counter;

static inline __attribute__((always_inline)) void increment(void) {
  for (;;) {
    while (load(&lock, RELAXED) != 0) continue;
    int expected = 0;
    if (exchange(&lock, &expected, 1, ACQUIRE, ACQUIRE)) break;
  }
  counter++;
  store(&lock, 0, RELEASE);
}

static void body(long i) {
  increment();
  if (i < M) increment();
}

int main(void) {
  run_threads();
  return 0;
}
