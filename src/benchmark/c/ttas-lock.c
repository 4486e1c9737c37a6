#define THREADS N
#include "threads.inc"

atomic_int lock;
int counter;

static void body(long i) {
  for (;;) {
    while (load(&lock, RELAXED) != 0) continue;
    int expected = 0;
    if (exchange(&lock, &expected, 1, ACQUIRE, ACQUIRE)) break;
  }
  counter++;
  store(&lock, 0, RELEASE);
}

int main(void) {
  run_threads();
  return 0;
}
