/* The three examples of Martena and San Pietro, "Alias Analysis by Means of a
   Model Checker". A comment "answer: p, q" is a query on its own line. */
#include <stdio.h>
#include <stdlib.h>

void crosswise(int choice)
{
    int left, right, *first, *second;
    if (choice) {
        first = &left;
        second = &right;
    } else {
        first = &right;
        second = &left;
    }
    /* no: first, second */
    /* may: first, &left */
}

#define COUNT 50

void insertion_sort(void)
{
    int values[COUNT], held, *next, *hole;
    for (next = values; next < values + COUNT; next++)
        scanf("%d", next);
    next = values + 1;
    while (next < values + COUNT) {
        held = *next;
        hole = next;
        /* must: hole, next */
        while (hole > values) {
            /* may: hole, next */
            if (hole[-1] > held)
                *hole = hole[-1];
            hole--;
            /* no: hole, next */
        }
        /* must: hole, values */
        *hole = held;
        next++;
    }
    /* must: next, values + COUNT */
}

struct link { int key; struct link *next, *previous; };

void doubly_linked(void)
{
    struct link *root = malloc(sizeof *root);
    scanf("%d", &root->key);
    root->previous = NULL;
    root->next = malloc(sizeof *root);
    root->next->previous = root;
    root->next->next = NULL;
    scanf("%d", &root->next->key);
    /* no: root->next, root->next->previous */
}
