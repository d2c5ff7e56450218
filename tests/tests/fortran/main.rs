//! `msgctl fortran`, and what its output does when gfortran has built it.

mod calls;
mod faults;
mod forms;
mod includes;
mod port;
