#define THREADS (N + 1)
#include "threads.inc"

atomic_int a[N + 1];

static void body(long j) {
  if (j == 0) {
    for (int i = N; load(&a[i], ACQUIRE) != 0; i--) continue;
  } else {
    store(&a[j], load(&a[j - 1], ACQUIRE) + 1, RELEASE);
  }
}

int main(void) {
  run_threads();
  return 0;
}
