#define PINS 4
