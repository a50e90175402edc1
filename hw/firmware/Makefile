# Builds gridbench.hex. It is committed, so users need no compiler; CI checks that it is current.
SOURCES := $(sort $(wildcard *.c))
CFLAGS := -mmcu=atmega328p -DF_CPU=16000000UL -std=gnu11 -O2 -flto \
	-Wall -Wextra -Wshadow -Werror -ffunction-sections -Wl,--gc-sections
# Of the 2,048 bytes of RAM, the linker must leave 320 for the stack.
CFLAGS += -Wl,--defsym=__DATA_REGION_LENGTH__=1728

.PHONY: gridbench.hex
gridbench.hex:
	elf=$$(mktemp) && trap 'rm -f $$elf' EXIT && \
	avr-gcc $(CFLAGS) -o $$elf $(SOURCES) && avr-objcopy -O ihex -R .eeprom $$elf $@
