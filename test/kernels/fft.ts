// Every FFT routine, for the tests and the benchmark. The product's modules each export only those that they use.
export * from '../../src/kernels/fft';
export * from '../../src/kernels/real-fft';
