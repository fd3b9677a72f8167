struct frame { int registers[16]; };
