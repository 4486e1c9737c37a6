/*
 * Starts THREADS threads that run body(0), body(1) and so on. Joining them costs GenMC time in every
 * execution, so only a workload that needs it defines JOIN.
 */
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#define RELAXED memory_order_relaxed
#define ACQUIRE memory_order_acquire
#define RELEASE memory_order_release
#define load atomic_load_explicit
#define store atomic_store_explicit
#define exchange atomic_compare_exchange_strong_explicit

static void body(long i);

static void *start(void *i) {
  body((long)i);
  return NULL;
}

static void run_threads(void) {
#ifdef JOIN
  pthread_t threads[THREADS];
  for (long i = 0; i < THREADS; i++) pthread_create(&threads[i], NULL, start, (void *)i);
  for (long i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
#else
  for (long i = 0; i < THREADS; i++) {
    pthread_t thread;
    pthread_create(&thread, NULL, start, (void *)i);
  }
#endif
}
