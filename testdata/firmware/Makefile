CC = arm-none-eabi-gcc
CPPFLAGS = -Iinclude -DPRODUCT='"vibration sensor"'
CFLAGS = -std=gnu11 -mcpu=cortex-m4 -mthumb -Wall

sensor.elf: $(patsubst %.c,%.o,$(wildcard src/*.c))
	$(CC) $(CFLAGS) --specs=nosys.specs -o $@ $^
