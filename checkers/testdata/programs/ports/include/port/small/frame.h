struct frame { int registers[8]; };
