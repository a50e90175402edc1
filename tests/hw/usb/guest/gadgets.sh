# Shell functions that plug the kernel's own USB gadgets into its dummy host controllers.
gadgets=/sys/kernel/config/usb_gadget

# describe NAME PRODUCT_ID SERIAL FUNCTION...
describe() {
  local gadget=$gadgets/$1 function
  mkdir -p $gadget/strings/0x409 $gadget/configs/c.1
  echo 0x1d6b >$gadget/idVendor
  echo "$2" >$gadget/idProduct
  echo gridbench >$gadget/strings/0x409/manufacturer
  echo "$1 gadget" >$gadget/strings/0x409/product
  echo "$3" >$gadget/strings/0x409/serialnumber
  shift 3
  for function; do
    mkdir $gadget/functions/$function
    # Pattern 1 counts modulo 63. A function's settings are fixed once it is linked.
    [ $function != SourceSink.0 ] || echo 1 >$gadget/functions/$function/pattern
    ln -s $gadget/functions/$function $gadget/configs/c.1/
  done
}

# wait_for PATH
wait_for() {
  for _ in $(seq 1200); do
    [ -e "$1" ] && return
    sleep 0.1
  done
  echo "Gave up waiting for $1"
}

plug_in() {
  describe source 0x0104 GB-0001 SourceSink.0 acm.0
  describe loopback 0x0105 GB-0002 Loopback.0
  echo dummy_udc.0 >$gadgets/source/UDC
  echo dummy_udc.1 >$gadgets/loopback/UDC
  wait_for /dev/ttyACM0
  wait_for /sys/bus/usb/devices/2-1:1.0
}
