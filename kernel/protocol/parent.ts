const POLL_MILLISECONDS = 500;
const INIT = 1;

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Calls `leave` once the Jupyter process that started this one has gone. A kernel started by hand stays. */
export function watchParent(leave: () => void): void {
  const launcher = process.env.JPY_PARENT_PID;
  if (!launcher) return;
  const parent = process.ppid;
  // Unix gives an orphan a new parent, which may have happened already; Windows keeps the dead one's number.
  const wasOrphaned = parent === INIT && Number(launcher) !== INIT;
  const timer = setInterval(() => {
    if (!wasOrphaned && process.ppid === parent && isAlive(parent)) return;
    clearInterval(timer);
    leave();
  }, POLL_MILLISECONDS).unref();
}
