#lang racket
;; RUN: %check-program %s
;; Racket fills one vector in these, which a second resumption overwrites.
(require racket/control)
(define (either a b) (shift k (append (k a) (k b))))
(define (signed number) (either number (- number)))

;; CHECK: '(#(0 1) #(0 x) #(x 1) #(x x))
(reset (list (build-vector 2 (lambda (index) (either index 'x)))))
;; CHECK-NEXT: '("aa" "ab" "ba" "bb")
(reset (list (build-string 2 (lambda (index) (either #\a #\b)))))
;; CHECK-NEXT: '(#(1 2) #(1 -2) #(-1 2) #(-1 -2))
(reset (list (vector-map signed #(1 2))))

;; A comparison that gives both answers finds every order, and nothing else.
;; CHECK-NEXT: #t
(equal? (list->set (reset (list (sort '(1 2 3 4 5) (lambda (a b) (either #t #f))))))
        (list->set (permutations '(1 2 3 4 5))))
