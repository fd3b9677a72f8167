int board_id(unsigned char *id, unsigned room) { return room ? id[0] = 1 : 0; }
