;; SPDX-License-Identifier: GPL-2.0
;; Hold compiled functions, whose machine code lies on the heap, and their source.
(defun expression (depth)
  (if (zerop depth)
      (nth (random 3) (list 'x 'y (random 1000)))
      (list (nth (random 6) '(+ - * max min logxor))
            (expression (1- depth)) (expression (random depth)))))

(defvar *functions*
  (let ((*error-output* (make-broadcast-stream)))
    (loop repeat 300
          for source = `(lambda (x y) (list x y ,(expression 4)))
          collect (cons source (compile nil source)))))

(write-line "ready")
(finish-output)
(read-line)
