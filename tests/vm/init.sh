#!/busybox sh
# The guest's first process. It runs the checks, and writes its verdict to the second serial port.
set -eu
trap '/busybox poweroff -f' EXIT

/busybox mkdir -p /dev /etc /proc /run /sys /tmp /usr /var
/busybox mount -t devtmpfs dev /dev
/busybox mount -t proc proc /proc
/busybox mount -t sysfs sys /sys
/busybox mkdir /dev/shm
/busybox chmod 1777 /dev/shm /tmp
for driver in /drivers/*; do
    /busybox insmod "$driver"
done
/busybox mount -t configfs config /sys/kernel/config
for folder in usr etc; do
    /busybox mount -t 9p -o ro,trans=virtio,version=9p2000.L,cache=loose,msize=512000 $folder /$folder
done
for folder in bin lib lib64 sbin; do
    /busybox ln -s usr/$folder /$folder
done

export PATH=/usr/bin:/usr/sbin HOME=/tmp LANG=C.UTF-8
filter=$(cat /filter)
# The checks share the kernel's devices, so they take turns.
if ! /alberti/checks --list -- "$filter" | grep ': test$' >/dev/null; then
    verdict=unmatched
elif /usr/bin/timeout --foreground 1800 /alberti/checks --test-threads 1 --color never -- "$filter"; then
    verdict=passed
else
    verdict=failed
fi
echo $verdict >/dev/ttyS1
