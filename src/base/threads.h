/* Independent tasks, side by side. */
#ifndef AW_BASE_THREADS_H
#define AW_BASE_THREADS_H

/* Does tasks 0 to count - 1 on up to `threads` threads, which are numbered from 0 and have ended
 * when it returns. So a process may fork between two calls. */
void aw_in_parallel(int threads, int count, void (*task)(int index, int thread, void *context),
                    void *context);

#endif
