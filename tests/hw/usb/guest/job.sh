# What the guest runs, given $deno, $checkout and $DENO_DIR. Each step leaves files in /dev/out.
export HOME=/dev/shm NO_COLOR=1 DENO_NO_UPDATE_CHECK=1
cd "$checkout" || exit
. tests/hw/usb/guest/gadgets.sh

# step NAME SCRIPT ARGUMENT...
step() {
  local name=$1
  shift
  "$deno" run -A --cached-only "$@" >/dev/out/$name.stdout 2>/dev/out/$name.stderr
  echo $? >/dev/out/$name.code
}

plug_in
# The gadget's end of the serial port echoes.
exec 3<>/dev/ttyGS0
stty raw -echo <&3
cat <&3 >&3 2>/dev/null &

step ports main.ts ports
step usb main.ts usb 1d6b:0104 --bytes 8MiB --timeout 2min --json
step slow main.ts usb 1d6b:0105 --mode loop --bytes 100k --timeout 2min --min-rate 100G
step serial main.ts serial /dev/ttyACM0 --baud 9600 --bytes 200k --json
step script tests/hw/usb/guest/script_calls.ts
