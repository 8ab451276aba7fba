#!/usr/bin/guile -s
!#
(use-modules (ice-9 control))
(use gauche.partcont)
(import (scheme base) (only (scheme write) display) (srfi 9))

; Nothing prints by itself, `if` needs no else, and a name can be defined again.
(define x 1)
x
(define (get) x)
(if (= x 1) (display (get)))
(define x 2)
(display (get))
(newline)

(define-record-type <node> (make-node next value) node?
  (value node-value)
  (mark node-mark set-node-mark!)
  (next node-next))
(define n (make-node '() 5))
(set-node-mark! n 'seen)
(write (list (node? n) (node? x) (node-value n) (node-mark n) (node-next n)))
(newline)

(define p (list 1 2))
(set-car! p 'a)
(set-cdr! (cdr p) 'z)
(write p)
(write (reset (* 2 (shift k (k (k 3))))))
(newline)

(define-syntax gather (syntax-rules ::: () ((_ e :::) (list e ::: '...))))
(write (letrec* ((a 1) (b (+ a 1))) (gather a b "\x41;")))
(write (receive (a . rest) (values 1 2) (case a ((1) => (lambda (v) (cons v rest))))))
(write (force (delay-force (make-promise 3))))
(newline)

(define-syntax version (syntax-rules () ((_) 1)))
(define (first-version) (version))
(define-syntax version (syntax-rules () ((_) 2)))
(write (list (first-version) (version)))
(newline)
