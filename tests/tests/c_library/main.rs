//! libmsgd, through real C, C++, FORTRAN and COBOL programs. The C programs check themselves.

mod depot;
mod faults;
mod library;
mod memory;
mod native;
mod vectors;
mod vendors;
