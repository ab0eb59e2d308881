/* The few MPI calls that ranks make. Types and constants differ between MPI libraries, so only C can name them.
   Every call that waits gives way to other processes, and ends early once `*abandon` is set. */
#define _GNU_SOURCE
#include <mpi.h>
#include <sched.h>
#include <stdint.h>
#include <stdlib.h>
#include <time.h>

enum { DONE = 0, ABANDONED = 1, FAILED = 2 };

/* A waiting rank only yields for this long, and then sleeps for a fraction of the time that it has waited. */
#define AWAKE_SECONDS 2e-3
#define AWAKE_SECONDS_IF_CROWDED 1e-4
#define SLEEP_FRACTION 0.125
#define LONGEST_SLEEP_SECONDS 0.02

struct message {
  uint64_t address, bytes, peer, is_send;
};

static MPI_Comm comm;
static const volatile int32_t *abandon;
static double awake_seconds, seconds_waited;
static char failure[MPI_MAX_ERROR_STRING];

static int failed(int code) {
  int length;
  MPI_Error_string(code, failure, &length);
  return FAILED;
}

static int await(int code, int count, MPI_Request *requests) {
  double start = MPI_Wtime();
  for (int is_done = 0; code == MPI_SUCCESS;) {
    code = MPI_Testall(count, requests, &is_done, MPI_STATUSES_IGNORE);
    double waited = MPI_Wtime() - start;
    if (code != MPI_SUCCESS) break;
    if (is_done || *abandon) {
      seconds_waited += waited;
      return is_done ? DONE : ABANDONED;
    }
    double pause = waited * SLEEP_FRACTION < LONGEST_SLEEP_SECONDS ? waited * SLEEP_FRACTION : LONGEST_SLEEP_SECONDS;
    if (waited < awake_seconds) sched_yield();
    else nanosleep(&(struct timespec){0, (long)(pause * 1e9)}, NULL);
  }
  return failed(code);
}

/* `place` receives the rank, the number of ranks, and the number of those that share this one's memory. */
int spar_join(int32_t *place, uint64_t abandon_address, int cores) {
  int provided, code = MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
  if (code != MPI_SUCCESS) return failed(code);
  MPI_Comm node;
  MPI_Comm_dup(MPI_COMM_WORLD, &comm);
  MPI_Comm_set_errhandler(comm, MPI_ERRORS_RETURN);
  MPI_Comm_rank(comm, &place[0]);
  MPI_Comm_size(comm, &place[1]);
  MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Comm_size(node, &place[2]);
  MPI_Comm_free(&node);
  abandon = (const volatile int32_t *)(uintptr_t)abandon_address;
  awake_seconds = place[2] > cores ? AWAKE_SECONDS_IF_CROWDED : AWAKE_SECONDS;
  return DONE;
}

/* Messages that were abandoned stay behind on the old communicator, where nothing can match them. */
int spar_renew(void) {
  int code = MPI_Comm_dup(MPI_COMM_WORLD, &comm);
  if (code != MPI_SUCCESS) return failed(code);
  MPI_Comm_set_errhandler(comm, MPI_ERRORS_RETURN);
  return DONE;
}

int spar_leave(void) {
  MPI_Finalize();
  return DONE;
}

int spar_exchange(const struct message *messages, int count, int tag) {
  MPI_Request *requests = malloc(count * sizeof *requests);
  int code = requests ? MPI_SUCCESS : MPI_ERR_NO_MEM;
  for (int k = 0; k < count && code == MPI_SUCCESS; k++) {
    void *buffer = (void *)(uintptr_t)messages[k].address;
    int bytes = (int)messages[k].bytes, peer = (int)messages[k].peer;
    code = messages[k].is_send ? MPI_Isend(buffer, bytes, MPI_BYTE, peer, tag, comm, &requests[k])
                               : MPI_Irecv(buffer, bytes, MPI_BYTE, peer, tag, comm, &requests[k]);
  }
  int outcome = await(code, count, requests);
  free(requests);
  return outcome;
}

int spar_broadcast(void *buffer, int bytes, int root) {
  MPI_Request request;
  return await(MPI_Ibcast(buffer, bytes, MPI_BYTE, root, comm, &request), 1, &request);
}

/* Each rank has filled its own `bytes` of the buffer. */
int spar_gather(void *buffer, int bytes) {
  MPI_Request request;
  return await(MPI_Iallgather(MPI_IN_PLACE, 0, MPI_BYTE, buffer, bytes, MPI_BYTE, comm, &request), 1, &request);
}

/* Leaves the bitwise or of all ranks' flags. */
int spar_agree(int32_t *flags) {
  MPI_Request request;
  return await(MPI_Iallreduce(MPI_IN_PLACE, flags, 1, MPI_INT32_T, MPI_BOR, comm, &request), 1, &request);
}

double spar_seconds_waited(void) { return seconds_waited; }

const char *spar_failure(void) { return failure; }
