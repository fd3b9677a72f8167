// A length so great that the size of the array wraps is no witness.
void use(float *);

/* dspcheck: requires n >= 1 */
void scratch(int n)
{
    float t[n];
    for (int i = 0; i < n; i++)
        t[i] = 0;
    use(t);
}
