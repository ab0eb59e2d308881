#!/bin/sh
# Runs a command on the first of two hosts, which are network namespaces with nothing but one link between them.
# Start it in a new network namespace. It leaves `received`, the bytes that reached the second host.
set -eu
unshare --net sleep 300 &
second=$!
trap 'kill $second' EXIT
while [ "$(readlink /proc/$second/ns/net)" = "$(readlink /proc/$$/ns/net)" ]; do sleep 0.05; done
there() { nsenter --target $second --net "$@"; }

ip link add wire type veth peer name wire netns $second
ip address add 192.0.2.1/24 dev wire
there ip address add 192.0.2.2/24 dev wire
for device in lo wire; do
  ip link set $device up
  there ip link set $device up
done

# Stands in for ssh. The second host has a name and a temporary folder of its own, so nothing but TCP reaches it.
export TMPDIR="$PWD/tmp"
mkdir "$TMPDIR"
cat >agent <<END
#!/bin/sh
shift
exec nsenter --target $second --net unshare --uts --mount \\
  sh -c "echo second >/proc/sys/kernel/hostname && mount -t tmpfs none '$TMPDIR' && \$*"
END
chmod +x agent
printf '192.0.2.1 slots=1\n192.0.2.2 slots=1\n' >hosts

"$@"
awk '$1 == "wire:" { print $2 }' /proc/$second/net/dev >received
