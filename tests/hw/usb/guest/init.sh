#!/busybox sh
# The guest's first process: mounts the host's files read-only, and runs job.sh among them.
/busybox mkdir -p /bin /host
/busybox --install -s /bin
for module in /modules/*; do
  case $module in
    *dummy_hcd*) insmod "$module" num=2 ;;
    *) insmod "$module" ;;
  esac
done
share="-t 9p -o trans=virtio,version=9p2000.L,msize=512000"
mount $share,ro,cache=loose host /host
mount -t proc proc /host/proc
mount -t sysfs sysfs /host/sys
mount -t configfs configfs /host/sys/kernel/config
mount -t devtmpfs devtmpfs /host/dev
# The checkout may lie under /tmp or /run, so the guest's own folders go under its /dev.
mkdir -p /host/dev/out /host/dev/shm /host/dev/pts
mount -t tmpfs tmpfs /host/dev/shm
mount -t devpts devpts /host/dev/pts
mount $share out /host/dev/out
cp /busybox /host/dev/shm
chroot /host /dev/shm/busybox sh /dev/out/job.sh
sync
poweroff -f
