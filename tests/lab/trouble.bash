# Failing system calls, and small disks.

# with_fault FAULT CALL N COMMAND...: its Nth such system call fails, or kills it. False if it has no Nth.
with_fault() {
    strace -f -b execve -o trace -e "trace=/^$2" -e "inject=/^$2:$1:when=$3" "${@:4}" >said 2>&1 || true
    grep -qE 'INJECTED|killed by SIG(KILL|TERM)' trace
}

# in_own_mounts SCRIPT: so that nothing else on this machine sees them.
in_own_mounts() {
    unshare -rmn true || skip 'it cannot make a mount namespace here'
    run unshare -rmn bash -c "$1"
}
